# Copy to .github/workflows/flagrade.yml in the students' template repository.
name: flagrade

on: [push, workflow_dispatch]

permissions:
  contents: read

env:
  # SET THIS: the address of a static Linux build of flagrade.
  FLAGRADE_URL: ""

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v4
      - name: Fetch flagrade
        run: |
          curl --fail --silent --show-error --location --output "$RUNNER_TEMP/flagrade" \
            "${FLAGRADE_URL:?set it in .github/workflows/flagrade.yml}"
          chmod +x "$RUNNER_TEMP/flagrade"
      - name: Check the answers
        run: |
          "$RUNNER_TEMP/flagrade" check exercises .
