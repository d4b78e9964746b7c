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
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    # What is linked on the runner itself would need its glibc, which older systems lack.
    container: ${{ startsWith(matrix.os, 'ubuntu') && 'rust:1-bookworm' || '' }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - uses: actions/setup-python@v5
        if: runner.os != 'Linux'
        with:
          python-version: '3.12'
      - name: Python in the container
        if: runner.os == 'Linux'
        run: |
          apt-get update -qq && apt-get install -y -qq python3-venv
          python3 -m venv /opt/python
          echo /opt/python/bin >> "$GITHUB_PATH"
      - name: The command and the server
        env:
          # The Perl that comes with Git for Windows cannot build OpenSSL.
          OPENSSL_SRC_PERL: ${{ runner.os == 'Windows' && 'C:/Strawberry/perl/bin/perl' || 'perl' }}
        run: |
          cargo install --locked --root dist --target-dir target --path lgr-cli --features postgres
          cargo install --locked --root dist --target-dir target --path lgr-server
          dist/bin/lgr check uk xn--b1alf1j
      - name: The wheel
        env:
          # Zig links against an old glibc, so that the wheel works on other systems than the runner's.
          PORTABLE: ${{ runner.os == 'Linux' && '--zig --compatibility manylinux2014' || '' }}
        run: |
          pip install 'maturin[zig]~=1.9'
          read -ra portable <<< "$PORTABLE"
          maturin build --release --locked --manifest-path bindings/python/Cargo.toml --out dist/wheels "${portable[@]}"
      - name: The jar for this platform
        run: bindings/jvm/build dist/lgr.jar
      - name: An archive of the programs
        # An artifact drops their run bit, and an archive in it keeps that.
        run: tar -czf dist/programs.tar.gz -C dist/bin . && rm -r dist/bin
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: dist

  jar:
    name: One jar for all platforms
    needs: build
    runs-on: ubuntu-24.04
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
