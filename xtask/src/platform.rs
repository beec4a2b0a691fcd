//! The platform that the tasks run on.

use std::env::consts::{ARCH, OS};

use anyhow::{Result, bail};

/// This computer's platform, as both VS Code and Node name it.
pub(crate) fn host_target() -> Result<String> {
    let system = match OS {
        "linux" => "linux",
        "macos" => "darwin",
        "windows" => "win32",
        _ => bail!("VS Code does not run on {OS}"),
    };
    let processor = match ARCH {
        "x86_64" => "x64",
        "aarch64" => "arm64",
        _ => bail!("the extension is not built for {ARCH}"),
    };
    Ok(format!("{system}-{processor}"))
}
