# Publishes the page with as much of the public O1-O3 data as can be downloaded.
# In the repository's settings, Pages needs "GitHub Actions" as its source.
name: Pages

on:
  push:
    branches: [main]
  workflow_dispatch:
    inputs:
      without_data:
        description: Publish without the O1-O3 catalogue
        type: boolean
        default: false

permissions:
  contents: read

concurrency: pages

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 180
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - uses: actions/cache@v5
        with:
          path: |
            ~/.cache/skyhum
            ~/.cargo/registry
            target/release
            target/wasm
          key: pages-${{ hashFiles('Cargo.lock') }}
      - run: rustup update stable

      # A cache never says that the data are whole. The newest is restored, and `fetch` adds the digests that it lacks.
      - id: restored
        if: ${{ !inputs.without_data }}
        uses: actions/cache/restore@v5
        with:
          path: target/public-data/*.skyhum
          key: public-data-v1-
          restore-keys: public-data-v1-
      - name: Download and digest the O1-O3 data
        if: ${{ !inputs.without_data }}
        run: |
          cargo build --release --locked
          # The limit leaves time to build the site.
          if ! timeout 2h make public-data; then
            shopt -s nullglob
            digests=(target/public-data/*.skyhum)
            warning="The download failed, as this step's log explains. The site has ${#digests[@]} of the 5 O1-O3 data sets."
            warning+=" Run the workflow again to fetch any that are missing."
            echo "::warning title=O1-O3 data::$warning"
            echo "$warning" >>"$GITHUB_STEP_SUMMARY"
          fi
      - id: digests
        run: echo "hash=${{ hashFiles('target/public-data/*.skyhum') }}" >>"$GITHUB_OUTPUT"
      - if: steps.digests.outputs.hash && !endsWith(steps.restored.outputs.cache-matched-key, steps.digests.outputs.hash)
        uses: actions/cache/save@v5
        with:
          path: target/public-data/*.skyhum
          key: public-data-v1-${{ steps.digests.outputs.hash }}

      - run: make site DATA=${{ steps.digests.outputs.hash && 'target/public-data' || '' }}
      - uses: actions/upload-pages-artifact@v5
        with:
          path: www/dist

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
