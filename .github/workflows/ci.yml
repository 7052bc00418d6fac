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
