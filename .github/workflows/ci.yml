name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13"]
    env:
      PEDLAW_DATA: ${{ github.workspace }}/../shared/data
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: ./uv run python -m tests.fetch ../shared
      - run: .ci/run
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: report-${{ matrix.python }}
          path: |
            results/report.html
            results/numbers.json

  # The library alone. Nobody has run these jobs yet, so they may fail without failing the run.
  library:
    runs-on: ${{ matrix.system }}
    continue-on-error: true
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        system: [macos-latest, windows-latest]
    defaults:
      run:
        shell: bash
    env:
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install uv
      - run: uv sync --locked
      # Without CI, the tests that need recordings or a peer skip.
      - run: >-
          CI= uv run pytest tests/api tests/comparison tests/crowd tests/measure
          tests/trajectories tests/support/test_workers.py
