//! The Python package and the tests in Python: their linters, pytest, and `cargo xtask wheel`.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{self, building, command, run};

const TOOLS: &str = "client-python/requirements.txt";
/// The other clients and AALpy, with pytest.
const CLIENTS: &str = "tests/clients/requirements.txt";

/// A virtual environment, by the folder of its programs.
pub(crate) struct Environment(PathBuf);

impl Environment {
    /// Makes one in this folder, unless it is there.
    pub(crate) fn at(folder: &Path) -> Result<Self> {
        let (python, programs) =
            if cfg!(windows) { ("python", "Scripts") } else { ("python3", "bin") };
        let programs = folder.join(programs);
        if shell::find_program(programs.join("python")).is_none() {
            run(command(python, ["-m", "venv"]).arg(folder))?;
        }
        Ok(Environment(programs))
    }

    /// The one that is kept in the target folder, with what these arguments to pip ask for.
    fn kept_with(wanted: &[&str]) -> Result<Self> {
        let environment = Environment::at(&shell::target_dir().join("python"))?;
        run(environment.pip_install().args(wanted))?;
        Ok(environment)
    }

    pub(crate) fn program(
        &self,
        name: &str,
        arguments: impl IntoIterator<Item: AsRef<OsStr>>,
    ) -> Command {
        building(self.0.join(name), arguments)
    }

    pub(crate) fn pip_install(&self) -> Command {
        self.program("python", ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"])
    }
}

/// Lints all Python, and checks the types of the package's source and of the benchmark's.
pub(crate) fn check() -> Result<()> {
    let tools = Environment::kept_with(&["--requirement", TOOLS])?;
    run(&mut tools.program("ruff", ["check", "--no-cache"]))?;
    run(&mut tools.program("ruff", ["format", "--check", "--no-cache"]))?;
    let mut mypy =
        tools.program("mypy", ["--strict", "client-python/src", "bench/hypothesis_steps.py"]);
    run(mypy.arg("--cache-dir").arg(shell::target_dir().join("mypy")))
}

/// Tests the package's source, and the other clients, with this binary.
pub(crate) fn test(binary: &Path) -> Result<()> {
    let clients = Environment::kept_with(&["--requirement", CLIENTS])?;
    let mut pytest = clients.program("pytest", ["-q", "-c", "tests/clients/pytest.ini"]);
    pytest.args(["tests/clients", "client-python/tests"]);
    run(pytest.env("HOMING_BIN", binary).env("PYTHONPATH", shell::root().join("client-python/src")))
}

/// Packs the package with the optimised binary, which is built only if it is not there yet.
pub(crate) fn wheel() -> Result<PathBuf> {
    let tools = Environment::kept_with(&["--constraint", TOOLS, "maturin"])?;
    // Maturin picks the file's name, by the oldest system that the binary runs on.
    let staging = tempfile::tempdir()?;
    let mut maturin = tools.program("maturin", ["build", "--release", "--out"]);
    maturin.arg(staging.path()).env("CARGO_TARGET_DIR", shell::target_dir());
    run(maturin.current_dir(shell::root().join("client-python")))?;
    let built = fs::read_dir(&staging)?.next().context("maturin made no wheel")??;
    let dist = shell::target_dir().join("dist");
    fs::create_dir_all(&dist)?;
    let wheel = dist.join(built.file_name());
    fs::copy(built.path(), &wheel)?;
    Ok(wheel)
}
