# The tests and the releases share this, so a release is built with the tools that were tested.
name: Toolchains
description: Installs Node, and the Rust that Cargo.toml names as its rust-version

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v7
      with:
        node-version: 20
    - id: manifest
      run: sed -n 's/^rust-version = "\(.*\)".*/rust=\1/p' Cargo.toml >> "$GITHUB_OUTPUT"
      shell: bash
    # This action's other branches each stand for one toolchain, and `master` takes it as an input.
    - uses: dtolnay/rust-toolchain@master
      with:
        toolchain: ${{ steps.manifest.outputs.rust }}
        components: clippy, rustfmt
