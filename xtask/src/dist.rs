//! `cargo xtask dist`: the archive for people without Rust.

use std::env::consts::{ARCH, OS};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::shell::{self, command, read, run};

const COMPLETIONS: [(&str, &str); 4] = [
    ("bash", "homing.bash"),
    ("zsh", "_homing"),
    ("fish", "homing.fish"),
    ("powershell", "_homing.ps1"),
];

/// Packs a binary for this computer, and returns the archive's path.
pub(crate) fn archive(binary: &Path) -> Result<PathBuf> {
    let name = format!("homing-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let staging = tempfile::tempdir()?;
    let folder = staging.path().join(&name);
    for part in ["bin", "completions", "man"] {
        fs::create_dir_all(folder.join(part))?;
    }
    fs::copy(binary, folder.join("bin").join(shell::binary_name()))?;
    fs::copy(shell::root().join("LICENSE"), folder.join("LICENSE"))?;
    for (shell, file) in COMPLETIONS {
        fs::write(
            folder.join("completions").join(file),
            read(&mut command(binary, ["completions", shell]))?,
        )?;
    }
    run(command(binary, ["manual"]).arg(folder.join("man")))?;

    let dist = shell::target_dir().join("dist");
    fs::create_dir_all(&dist)?;
    // A bare file name, since some tars take the colon of a Windows drive for a remote host.
    let file = format!("{name}.tar.gz");
    run(command("tar", ["-czf", &file, "-C"]).arg(staging.path()).arg(&name).current_dir(&dist))?;
    Ok(dist.join(file))
}
