# This has been linted, but has not yet run on GitHub.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  scripts:
    name: .ci/${{ matrix.script }}
    strategy:
      fail-fast: false
      matrix:
        script: [run, unsafe, publish]
    runs-on: ubuntu-24.04
    # The scripts install what they lack, so they need Debian and root.
    container: rust:1.95-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: |
          git config --global --add safe.directory '*'
          apt-get update -qq && apt-get install -y -qq python3-venv
      - run: .ci/"$SCRIPT"
        env:
          SCRIPT: ${{ matrix.script }}

  oldest-rust:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: |
          version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          rustup toolchain install "$version" --profile minimal
          cargo "+$version" build --workspace --locked
          cargo "+$version" check --manifest-path bindings/python/Cargo.toml --locked
