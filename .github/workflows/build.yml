name: Build

on: [push, pull_request]

permissions:
  contents: read

jobs:
  archive:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu, so that the archive asks for an old glibc.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable --no-self-update
      - run: cargo test --locked -p alberti-model -p alberti-engine -p alberti-formats
      - run: cargo xtask dist
      - uses: actions/upload-artifact@v4
        with:
          name: alberti-${{ matrix.os }}
          path: target/dist/*
          if-no-files-found: error

  wine:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable --no-self-update
      - run: cargo xtask wine

  audio-unit:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable --no-self-update
      - run: cargo xtask install --au
      # The registrar keeps its old list of components for as long as it runs.
      - run: killall -9 AudioComponentRegistrar || true
      - run: auval -strict -v aumi ArpS Albt
