# Copy to .gitlab-ci.yml in the students' template repository.
variables:
  # SET THIS: the address of a static Linux build of flagrade.
  FLAGRADE_URL: ""

flagrade:
  image: buildpack-deps:stable-curl
  timeout: 10 minutes
  script:
    - curl --fail --silent --show-error --location --output /tmp/flagrade "${FLAGRADE_URL:?set it in .gitlab-ci.yml}"
    - chmod +x /tmp/flagrade
    - /tmp/flagrade check exercises . --format junit,html --out reports
  artifacts:
    when: always
    paths:
      - reports/feedback.html
    reports:
      junit: reports/junit.xml
