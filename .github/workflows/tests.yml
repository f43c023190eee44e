# The quick tests, by the README's commands for a machine without make.
name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    env:
      # The tests read files with Greek letters, and UTF-8 is not the default on Windows.
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: requirements-dev.txt
      - name: Install the pinned libraries and tools
        run: python -m pip install --require-hashes --requirement requirements-dev.txt
      - name: Install fso-outage
        run: python -m pip install --no-deps --no-build-isolation --editable .
      - name: Run the quick tests
        run: python -m pytest -n auto --dist worksteal -m "not slow"
