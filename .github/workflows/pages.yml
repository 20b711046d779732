# Publishes the page with the public O1-O3 data. In the repository's settings, Pages needs "GitHub Actions" as its source.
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
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cache/skyhum
            ~/.cargo/registry
            target/release
            target/wasm
          key: pages-${{ hashFiles('Cargo.lock') }}
      # With the digests kept, the 6 GB are downloaded only once.
      - uses: actions/cache@v4
        if: ${{ !inputs.without_data }}
        with:
          path: target/public-data
          key: public-data-v1
      - run: rustup update stable
      - run: make ${{ inputs.without_data && 'site' || 'public-site' }}
      - uses: actions/upload-pages-artifact@v3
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
        uses: actions/deploy-pages@v4
