name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cache/skyhum
            ~/.cargo/registry
            target
          key: test-${{ hashFiles('Cargo.lock', 'tests/peers/requirements.txt') }}
      - run: rustup update stable
      - run: .ci/run
