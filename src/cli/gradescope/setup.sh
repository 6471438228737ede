#!/usr/bin/env bash
# Nothing to install: flagrade is one program, and it is in this zip.
set -eu
chmod +x "$(dirname "$0")/flagrade" 2>/dev/null || chmod +x /autograder/source/flagrade
