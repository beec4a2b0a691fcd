//! `homing completions` and `homing manual`

use std::path::PathBuf;

use clap::{Args, Command};
use clap_complete::Shell;

use crate::error::{Error, Result};
use crate::outcome::Outcome;
use crate::output::Output;

#[derive(Args)]
pub(crate) struct Completions {
    /// The shell to complete for
    shell: Shell,
}

#[derive(Args)]
pub(crate) struct Pages {
    /// Where to put homing.1 and a page for each command
    folder: PathBuf,
}

pub(crate) fn completions(
    arguments: &Completions,
    mut command: Command,
    output: &mut Output,
) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "homing", &mut script);
    write!(output, "{}", String::from_utf8_lossy(&script));
    Ok(Outcome::Passed)
}

pub(crate) fn pages(arguments: &Pages, command: Command) -> Result {
    let folder = &arguments.folder;
    let written =
        std::fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(command, folder));
    written.map_err(|error| {
        Error::new(format_args!("cannot write to {}: {error}", folder.display()))
    })?;
    Ok(Outcome::Passed)
}
