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
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        # The oldest Python that Rehabot supports, and the newest on which the speech extra installs.
        python: ["3.11", "3.14"]
    # As root in a container, the tests' own script installs Chromium and PostgreSQL.
    container:
      image: python:${{ matrix.python }}-bookworm
      options: --init --shm-size 1g
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
        env:
          PYTHON: python${{ matrix.python }} # the image has Debian's 3.11 as well
