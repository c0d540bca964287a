name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  ci:
    runs-on: ubuntu-24.04
    # .ci/run takes the runtime's compiler and the browser from Debian's packages.
    container: rust:1.95-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cache/argus/target
            /usr/local/cargo/registry
          key: cargo-${{ hashFiles('Cargo.lock', 'Cargo.toml') }}
          restore-keys: cargo-
      - run: rustup component add clippy rustfmt
      - run: .ci/run
