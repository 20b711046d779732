# A tag such as v0.1.0 makes a draft release with the program for each platform. Started by hand, it only builds them.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The Linux programs are linked with musl, so that they run on a cluster whose glibc is old.
          - { os: ubuntu-latest, target: x86_64-unknown-linux-musl }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, rustflags: -Ctarget-feature=+crt-static }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      TARGET: ${{ matrix.target }}
      RUSTFLAGS: ${{ matrix.rustflags }}
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target "$TARGET"
      - if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes musl-tools
          echo "CC_${TARGET//-/_}=musl-gcc" >>"$GITHUB_ENV"
      # Messages of panics name source files, and must not show where the runner keeps them.
      - name: Build with no path of this machine
        run: |
          home=${USERPROFILE:-$HOME}
          export RUSTFLAGS="$RUSTFLAGS --remap-path-prefix=$home=~ --remap-path-prefix=$GITHUB_WORKSPACE=."
          cargo build --release --locked --target "$TARGET"
          program=target/$TARGET/release/skyhum
          if [ "$RUNNER_OS" = Windows ]; then program+=.exe; fi
          if grep -aqF -e "$home" -e "$GITHUB_WORKSPACE" "$program"; then
            echo "::error::$program holds the path $home or $GITHUB_WORKSPACE"
            exit 1
          fi
      - name: Make two maps
        run: |
          "target/$TARGET/release/skyhum" map --example gw150914 --out gw150914
          "target/$TARGET/release/skyhum" map --simulate O3 --out simulated
      - name: Check that the tag is the program's version
        if: github.ref_type == 'tag'
        run: test "$("target/$TARGET/release/skyhum" --version)" = "skyhum ${GITHUB_REF_NAME#v}"
      - name: Pack
        run: |
          name=skyhum-$TARGET
          mkdir -p dist "$name/completions"
          cp -R README.md CITATION.cff LICENSE-* docs "$name"
          for shell in bash zsh fish powershell; do
            "target/$TARGET/release/skyhum" completions "$shell" >"$name/completions/$shell"
          done
          if [ "$RUNNER_OS" = Windows ]; then
            cp "target/$TARGET/release/skyhum.exe" "$name"
            7z a "dist/$name.zip" "$name"
          else
            cp "target/$TARGET/release/skyhum" "$name"
            tar -czf "dist/$name.tar.gz" "$name"
          fi
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: dist

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: sha256sum skyhum-* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes skyhum-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
