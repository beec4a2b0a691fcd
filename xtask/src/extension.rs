//! Checks, packages and tests the VS Code extension.

use std::fs;
use std::path::{self, Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::code_server;
use crate::platform::host_target;
use crate::shell::{self, command, run};

/// The linter, the type checker, and the tests that need no server.
pub(crate) fn check() -> Result<()> {
    install_packages(&folder())?;
    ["lint", "typecheck", "test"].into_iter().try_for_each(|name| run(&mut script(name)))
}

/// Makes the `.vsix` for this computer, and returns its path.
pub(crate) fn package(binary: &Path) -> Result<PathBuf> {
    package_for(&host_target()?, binary)
}

/// `target` is one of VS Code's names for a platform, such as `darwin-arm64`.
pub(crate) fn package_for(target: &str, binary: &Path) -> Result<PathBuf> {
    ensure!(binary.is_file(), "there is no binary at {}", binary.display());
    install_packages(&folder())?;
    run(&mut script("build"))?;
    fs::create_dir_all(shell::target_dir())?;
    let vsix = shell::target_dir().join(format!("homing-{target}.vsix"));
    let mut node = command("node", ["scripts/package.mjs"]);
    run(node.arg(path::absolute(binary)?).arg(target).arg(&vsix).current_dir(folder()))?;
    Ok(vsix)
}

/// Installs the package in a real VS Code and runs the scenarios there that `options` choose.
pub(crate) fn test_in_vscode(binary: &Path, options: &[&str]) -> Result<()> {
    run(script_in_vscode("test:workbench", binary)?.arg("--").args(options))
}

pub(crate) fn screenshots(binary: &Path) -> Result<()> {
    run(&mut script_in_vscode("screenshots", binary)?)
}

fn script_in_vscode(name: &str, binary: &Path) -> Result<Command> {
    let mut npm = script(name);
    npm.env("HOMING_VSIX", package(binary)?).env("HOMING_CODE_SERVER", code_server::install()?);
    Ok(npm)
}

/// Does nothing while the lock file is the one that was last installed.
pub(crate) fn install_packages(folder: &Path) -> Result<()> {
    let lock = fs::read(folder.join("package-lock.json"))?;
    let stamp = folder.join("node_modules/.installed-lock");
    if !fs::read(&stamp).is_ok_and(|installed| installed == lock) {
        let mut npm = command("npm", ["ci", "--ignore-scripts", "--no-audit", "--no-fund"]);
        run(npm.arg("--include=dev").current_dir(folder))?;
        fs::write(stamp, lock)?;
    }
    Ok(())
}

fn script(name: &str) -> Command {
    let mut npm = command("npm", ["run", "--silent", name]);
    npm.current_dir(folder());
    npm
}

fn folder() -> PathBuf {
    shell::root().join("client-vscode")
}
