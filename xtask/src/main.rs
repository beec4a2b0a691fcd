//! Project automation: `cargo xtask COMMAND`.

mod dist;
mod install_check;
mod shell;
mod test;

use anyhow::{Result, bail};

use crate::shell::{cargo, run};

const USAGE: &str = "\
usage: cargo xtask COMMAND

  test      run the linters, the type checker and all tests
  bench     measure speed, latency and memory [SECTION...] [--file MACHINE]
  dist      make the archive with the binary, shell completions and manual pages";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match arguments.as_slice() {
        ["test"] => test::everything(),
        ["bench", options @ ..] => {
            let binary = shell::build_release()?;
            let mut command =
                cargo(["run", "--quiet", "--release", "--package", "homing-bench", "--"]);
            run(command.current_dir(std::env::current_dir()?).arg(binary).args(options))
        }
        ["dist"] => {
            dist::archive(&shell::build_release()?).map(|path| println!("{}", path.display()))
        }
        _ => bail!("{USAGE}"),
    }
}
