# This workflow has not been run. The script that it calls is the same one that checks work locally.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # The released binaries are built from history.
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      # The vectors and measured data are not in the repository. Under CI=true their tests would fail, and not be skipped.
      - run: CI=false .ci/run
