//! Shows that each way of installing the command line does the main job outside the checkout.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::shell::{self, cargo, command, read, run};

const LAMP: &str = "off -- press / click -> on\non -- press / click -> off\n";
const LOOK: &str = "off -- look / dark -> off\non -- look / light -> on\n";

pub(crate) fn archive(archive: &Path) -> Result<()> {
    let folder = tempfile::tempdir()?;
    run(command("tar", ["--strip-components=1", "-xzf"]).arg(archive).current_dir(&folder))?;
    for file in [
        "completions/homing.bash",
        "completions/_homing",
        "completions/homing.fish",
        "man/homing.1",
    ] {
        let text = fs::read_to_string(folder.path().join(file))
            .with_context(|| format!("the archive lacks {file}"))?;
        ensure!(text.contains("derive"), "{file} does not know the commands");
    }
    main_job(folder.path())
}

/// Installs the last commit, not the working tree.
pub(crate) fn cargo_install() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let url = format!("file://{}", shell::root().display());
    // Unoptimised and in the usual target folder, so that the dependencies are not built once more.
    let mut install = cargo(["install", "--locked", "--debug", "--git", &url, "homing", "--root"]);
    run(install
        .arg(folder.path())
        .arg("--target-dir")
        .arg(shell::target_dir())
        .current_dir(&folder))?;
    main_job(folder.path())
}

/// Finds a non-homing pair, then derives a test for the mended machine and checks that test.
fn main_job(prefix: &Path) -> Result<()> {
    let homing = |arguments: &[&str]| {
        let mut homing = command(prefix.join("bin").join(shell::binary_name()), arguments);
        homing.current_dir(prefix).env("PATH", "");
        homing
    };
    let file = prefix.join("lamp.fsm");
    fs::write(&file, LAMP)?;
    let output = homing(&["check", "lamp.fsm"]).output()?;
    let report = String::from_utf8(output.stdout)?;
    ensure!(
        output.status.code() == Some(1) && report.contains("non-homing-pair"),
        "no pair is reported:\n{report}"
    );

    fs::write(&file, [LAMP, LOOK].concat())?;
    let test = read(&mut homing(&["derive", "lamp.fsm"]))?;
    ensure!(test.contains("=> on"), "no test is derived:\n{test}");
    fs::write(&file, [LAMP, LOOK, &test].concat())?;
    run(&mut homing(&["check", "lamp.fsm"]))
}
