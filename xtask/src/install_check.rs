//! Shows that each way of installing Homing does the main job outside the checkout.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::python::Environment;
use crate::shell::{self, cargo, command, read, run};

const LAMP: &str = "off -- press / click -> on\non -- press / click -> off\n";
const LOOK: &str = "off -- look / dark -> off\non -- look / light -> on\n";
const CONFORM: &str = r#"
import homing

assert homing.conform("look.fsm", lambda _: "dark", start="off")["result"] == "pass"
try:
    homing.conform("look.fsm", lambda _: "light", start="off")
except AssertionError as failure:
    assert "must be `dark`" in str(failure), failure
else:
    raise SystemExit("a wrong system passed")
"#;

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
    // Unoptimised and in the usual target folder, so that the dependencies are not built once more.
    let mut install =
        cargo(["install", "--locked", "--debug", "--git", &git_url(), "homing", "--root"]);
    run(install
        .arg(folder.path())
        .arg("--target-dir")
        .arg(shell::target_dir())
        .current_dir(&folder))?;
    main_job(folder.path())
}

pub(crate) fn wheel(wheel: &Path) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let environment = Environment::at(folder.path())?;
    run(environment.pip_install().arg("--no-index").arg(wheel))?;
    python_job(&environment, folder.path())
}

/// Installs the last commit too, and reuses the dependencies that `cargo_install` has built.
pub(crate) fn pip_install() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let environment = Environment::at(folder.path())?;
    // Cargo takes a new clone's own crates for changed, so they are built in the quickest way.
    let unoptimised = ["homing-core", "homing-lsp"]
        .map(|name| format!("--config profile.dev.package.{name}.opt-level=0"));
    run(environment
        .pip_install()
        .arg(format!("git+{}#subdirectory=client-python", git_url()))
        .env("MATURIN_PEP517_ARGS", format!("--profile dev {}", unoptimised.join(" ")))
        .env("CARGO_TARGET_DIR", shell::target_dir())
        // A wrapper gives the clone's own crates other file names. Without one they would replace
        // those of the checkout, and Cargo would take them for builds of its uncommitted files.
        .env("RUSTC_WORKSPACE_WRAPPER", "env")
        .env("CARGO_INCREMENTAL", "0")
        .current_dir(&folder))?;
    python_job(&environment, folder.path())
}

fn git_url() -> String {
    format!("file://{}", shell::root().display())
}

/// The package passes a right system and fails a wrong one, and brings the command line too.
fn python_job(environment: &Environment, prefix: &Path) -> Result<()> {
    fs::write(prefix.join("look.fsm"), LOOK)?;
    fs::write(prefix.join("conform.py"), CONFORM)?;
    let mut python = environment.program("python", ["-I", "conform.py"]);
    run(python.current_dir(prefix).env("PATH", "").env_remove("HOMING_BIN"))?;
    main_job(prefix)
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
