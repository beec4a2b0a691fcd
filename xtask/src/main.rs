//! Project automation: `cargo xtask COMMAND`.

mod circles;
mod code_server;
mod dist;
mod extension;
mod install_check;
mod platform;
mod python;
mod shell;
mod start;
mod test;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use crate::shell::{cargo, run};

const USAGE: &str = "\
usage: cargo xtask COMMAND

  start        build and install the extension, and open the fixtures in VS Code
  test         run the linters, the type checker and all tests
  vscode       run only the tests in VS Code [--binary PATH] [--only TEXT] [--shuffle SEED] [--times N]
  circles      check that no modules of a crate depend on each other in a circle
  bench        measure speed, latency and memory [SECTION...] [--file MACHINE] [--models FOLDER] [--against BINARY]
  dist         make the archive with the binary, shell completions and manual pages
  wheel        make the Python package with the binary inside
  package      make the .vsix [--target VSCODE_TARGET --binary PATH]
  screenshots  make the pictures in the documentation again";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match arguments.as_slice() {
        ["start"] => start::start(),
        ["test"] => test::everything(),
        ["vscode", "--binary", binary, options @ ..] => {
            extension::test_in_vscode(Path::new(binary), options)
        }
        ["vscode", options @ ..] => extension::test_in_vscode(&shell::build_release()?, options),
        ["circles"] => circles::check(),
        ["bench", options @ ..] => {
            let binary = shell::build_release()?;
            let mut command =
                cargo(["run", "--quiet", "--release", "--package", "homing-bench", "--"]);
            run(command.current_dir(std::env::current_dir()?).arg(binary).args(options))
        }
        ["dist"] => dist::archive(&shell::build_release()?).map(show),
        ["wheel"] => python::wheel().map(show),
        ["package"] => extension::package(&shell::build_release()?).map(show),
        ["package", "--target", target, "--binary", binary]
        | ["package", "--binary", binary, "--target", target] => {
            extension::package_for(target, Path::new(binary)).map(show)
        }
        ["screenshots"] => extension::screenshots(&shell::build_release()?),
        _ => bail!("{USAGE}"),
    }
}

fn show(path: PathBuf) {
    println!("{}", path.display());
}
