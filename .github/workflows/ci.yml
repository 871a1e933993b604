name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  run:
    # This image has Gradle, and Ubuntu's packages have whatever else .ci/run finds missing.
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          # .ci/compatibility builds the releases from history.
          fetch-depth: 0
      - run: .ci/run
