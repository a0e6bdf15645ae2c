# Tests on Linux, macOS and Windows. On a tag, it then builds the packages and keeps them as
# artifacts of the run. It publishes nothing.
name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  PYTHON: python
  # Python on Windows would read the command's output in a legacy code page.
  PYTHONUTF8: "1"

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      # The page's tests drive Debian's browsers, so they are left to .ci/run.
      - run: scripts/test --ignore python/tests/test_page.py

  linux-packages:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: scripts/package
      - uses: actions/upload-artifact@v5
        with:
          name: linux
          path: dist

  other-packages:
    if: github.ref_type == 'tag'
    needs: test
    strategy:
      matrix:
        include:
          - { os: macos-latest, target: aarch64-apple-darwin, program: kcoaster }
          - { os: macos-latest, target: x86_64-apple-darwin, program: kcoaster }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, program: kcoaster.exe }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
      PROGRAM: ${{ matrix.program }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: scripts/notices
      - name: Build the wheel
        run: |
          rustup target add "$TARGET"
          python -m pip install 'maturin~=1.16'
          maturin build --release --locked --target "$TARGET" --out dist
      - name: Build the command's archive
        run: |
          cargo build --release --locked --target "$TARGET" --bin kcoaster
          name=kcoaster-$(cargo pkgid kcoaster-cli | sed 's/.*[#@]//')-$TARGET
          mkdir "$name"
          cp "target/$TARGET/release/$PROGRAM" README.md LICENSE-* "$name"
          tar -czf "dist/$name.tar.gz" "$name"
      - uses: actions/upload-artifact@v5
        with:
          name: ${{ matrix.target }}
          path: dist
