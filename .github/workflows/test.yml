name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  # The oldest Rust that Cargo.toml allows. A newer clippy has further lints, which would fail unchanged code.
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  everything:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: actions/cache@v5
        with:
          path: |
            ~/.cache/skyhum
            ~/.cargo/registry
            target
          key: test-${{ hashFiles('Cargo.lock', 'tests/peers/requirements.txt') }}
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: .ci/run
      - run: make test-sweeps

  browsers:
    runs-on: ubuntu-latest
    # Ubuntu has no package of Firefox ESR.
    container:
      image: rust:bookworm
      # Docker's 64 MB of shared memory are too few for a browser.
      options: --shm-size 2g
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - uses: actions/cache@v5
        with:
          path: |
            /root/.cache/skyhum
            /usr/local/cargo/registry
            target
          key: browsers-${{ hashFiles('Cargo.lock', 'tests/browsers/requirements.txt') }}
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      # Firefox refuses to run as root in the runner's home, which belongs to another user.
      - run: HOME=/root make test-browsers

  strain:
    runs-on: ubuntu-latest
    # The test's configuration is for Debian 12's Slurm.
    container:
      image: rust:bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - uses: actions/cache@v5
        with:
          path: |
            /root/.cache/skyhum
            /usr/local/cargo/registry
            target
          key: strain-${{ hashFiles('Cargo.lock', 'tests/strain/requirements.txt') }}
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: HOME=/root make test-strain
      # Slurm listens at the address of the machine's name, and the test allows only loopback.
      - run: printf '127.0.0.1 localhost %s\n' "$(hostname)" >/etc/hosts
      - run: HOME=/root make test-cluster

  rust:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/cache@v5
        with:
          path: |
            ~/.cargo/registry
            target
          key: rust-${{ matrix.os }}-${{ hashFiles('Cargo.lock') }}
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: cargo test --locked --no-fail-fast

  package:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - name: Check the library with each feature alone
        run: |
          for feature in '' parallel hdf5 fits pictures; do
            cargo check --locked --no-default-features --features "$feature"
          done
      - name: Build the pages of docs.rs
        run: cargo doc --locked --no-deps --no-default-features --features parallel,hdf5,fits,pictures
        env:
          RUSTDOCFLAGS: --deny warnings
      - run: scripts/check-install
