//! `cargo xtask test`: every check, after installing what the checks need.

use anyhow::{Result, bail};

use crate::shell::{self, cargo, command, find_program, read, run};
use crate::{circles, dist, extension, install_check, python};

/// Programs that tests run, each with the Debian packages that supply it.
const PROGRAMS: [(&str, &[&str]); 11] = [
    ("ps", &["procps"]),
    ("plantuml", &["plantuml"]),
    ("javac", &["default-jdk-headless"]),
    ("redis-server", &["redis-server"]),
    ("chromium", &["chromium", "fonts-dejavu-core"]),
    ("dot", &["graphviz"]),
    ("cc", &["gcc"]),
    ("g++", &["g++"]),
    ("make", &["make"]),
    ("git", &["git"]),
    ("python3", &["python3", "python3-venv"]),
];

pub(crate) fn everything() -> Result<()> {
    install_programs()?;
    for manifest in ["Cargo.toml", "fuzz/Cargo.toml"] {
        run(&mut cargo(["fmt", "--all", "--check", "--manifest-path", manifest]))?;
        let mut clippy = cargo(["clippy", "--workspace", "--all-targets", "--manifest-path"]);
        clippy.args([manifest, "--", "--deny", "warnings"]);
        // The fuzz targets are another workspace, which would build its dependencies anew.
        run(clippy.env("CARGO_TARGET_DIR", shell::target_dir()))?;
    }
    circles::check()?;
    python::check()?;
    extension::check()?;
    extension::install_packages(&shell::root().join("tests/diagrams"))?;
    run(&mut cargo(["test", "--workspace", "--locked"]))?;

    let binary = shell::build_release()?;
    python::test(&binary)?;
    extension::test_in_vscode(&binary, &[])?;
    install_check::archive(&dist::archive(&binary)?)?;
    install_check::wheel(&python::wheel()?)?;
    install_check::cargo_install()?;
    install_check::pip_install()
}

fn install_programs() -> Result<()> {
    let mut missing: Vec<&str> = PROGRAMS
        .iter()
        .filter(|(program, _)| find_program(program).is_none())
        .flat_map(|(_, packages)| *packages)
        .copied()
        .collect();
    // Debian's Python comes without the part that makes virtual environments.
    if command("python3", ["-c", "import ensurepip"])
        .output()
        .is_ok_and(|output| !output.status.success())
    {
        missing.push("python3-venv");
    }
    if missing.is_empty() {
        return Ok(());
    }
    if find_program("apt-get").is_none() {
        bail!("the tests need these, or your system's equivalents: {}", missing.join(" "));
    }
    let sudo = if read(&mut command("id", ["-u"]))?.trim() == "0" { &[][..] } else { &["sudo"] };
    let apt = |arguments: &[&str]| {
        let words = [sudo, &["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"], arguments]
            .concat();
        run(&mut command(words[0], &words[1..]))
    };
    apt(&["update"])?;
    apt(&[&["install", "--yes", "--no-install-recommends"], missing.as_slice()].concat())
}
