# Builds the command, the server, the wheels and the jar for a tag, as artifacts of the run. It
# publishes nothing. This has been linted, but has not yet run on GitHub.
name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      matrix:
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - uses: actions/setup-python@v5
        with:
          python-version: '3.12'
      - name: The command and the server
        env:
          # The Perl that comes with Git for Windows cannot build OpenSSL.
          OPENSSL_SRC_PERL: ${{ runner.os == 'Windows' && 'C:/Strawberry/perl/bin/perl' || 'perl' }}
        run: |
          cargo install --locked --root dist --target-dir target --path lgr-cli --features postgres
          cargo install --locked --root dist --target-dir target --path lgr-server
          dist/bin/lgr check uk xn--b1alf1j
      - name: The wheel
        run: |
          pip install 'maturin~=1.9'
          maturin build --release --locked --manifest-path bindings/python/Cargo.toml --out dist/wheels
      - name: The jar for this platform
        run: bindings/jvm/build dist/lgr.jar
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: dist

  jar:
    name: One jar for all platforms
    needs: build
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v4
        with:
          path: platforms
      - run: bindings/jvm/build lgr.jar platforms/*/lgr.jar
      - uses: actions/upload-artifact@v4
        with:
          name: jar
          path: lgr.jar
