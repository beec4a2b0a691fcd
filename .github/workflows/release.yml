# Builds a .vsix, an archive and a wheel for each platform, and attaches them to a draft release.
# Only Linux on x86-64 is tested: the others are built, not run through the tests.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # Each builds for itself. The older Ubuntu in a container keeps the glibc that users need low.
        include:
          - { runner: ubuntu-24.04, container: "ubuntu:22.04" }
          - { runner: ubuntu-24.04-arm, container: "ubuntu:22.04" }
          - { runner: macos-15 }
          - { runner: macos-15-intel }
          - { runner: windows-2022 }
          - { runner: windows-11-arm }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    steps:
      - if: matrix.container
        run: apt-get update && apt-get install --yes build-essential ca-certificates curl git python3-venv
      - uses: actions/checkout@v7
      - uses: ./.github/actions/toolchains
      - run: cargo xtask package
      - run: cargo xtask dist
      - run: cargo xtask wheel
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.runner }}
          if-no-files-found: error
          path: |
            target/*.vsix
            target/dist/*.tar.gz
            target/dist/*.whl

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --notes "Only Linux on x86-64 is tested." ./*.vsix dist/*.tar.gz dist/*.whl
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
