//! The `homing` command line.
//!
//! Each command has a module of its name, with its `Arguments` and a function `run`. No command
//! imports another, and the other modules are what they share:
//!
//! | Job | Modules |
//! |---|---|
//! | Reading and writing machines' files | `source`, `wildcards`, `walk`, `save`, `diagnostic` |
//! | Talking to a system, and reading its logs | `adapter`, `wire`, `log` |
//! | Saying what was asked and what was found | `goal`, `transcript`, `conformance`, `proof` |
//! | The terminal | `output`, `notation`, `advice`, `progress` |
//! | How a command ends | `outcome`, `error` |

mod adapter;
mod advice;
mod check;
mod compare;
mod conformance;
mod convert;
mod derive;
mod diagnostic;
mod error;
mod explain;
mod fmt;
mod goal;
mod log;
mod manual;
mod notation;
mod outcome;
mod output;
mod pairs;
mod progress;
mod proof;
mod repair;
mod run;
mod save;
mod simulate;
mod source;
mod suite;
mod test;
mod trace;
mod transcript;
mod walk;
mod which;
mod wildcards;
mod wire;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::{Error, Result};
use crate::output::Output;

const EXIT_STATUSES: &str = "\
Exit status:
  0  yes: homing and every test valid, equivalent, found or passed
  1  no: not homing, a wrong test, different, or a system that does not match
  2  unreadable input, wrong usage or a faulty adapter
  3  undecided within the budget, or inconclusive";

/// Checks whether a state machine can be homed by an adaptive test, and writes the test
#[derive(Parser)]
#[command(name = "homing", version, after_help = EXIT_STATUSES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Give diagnostics and a verdict for files, or for the machines in folders
    Check(check::Arguments),
    /// List, for each pair of states, whether a test can home it and in how many inputs
    Pairs(pairs::Arguments),
    /// Write a test that finds out the state, or else the proof that none can
    Derive(derive::Arguments),
    /// Compare two machines, and show a shortest run that tells them apart
    Compare(compare::Arguments),
    /// Write a complete test suite for a deterministic machine
    Suite(suite::Arguments),
    /// Write the same machine in another format
    Convert(convert::Arguments),
    /// Format .fsm files in place, keeping comments
    Fmt(fmt::Arguments),
    /// Propose checked edits that would make the machine homing
    Repair(repair::Arguments),
    /// Find out which state a running system is in, or bring it to a chosen one
    Run(run::Arguments),
    /// Find out which of several machines describes a running system
    Which(which::Arguments),
    /// Test a running system against the machine, with or without a reset
    Test(test::Arguments),
    /// Check a log of inputs and outputs against the machine
    Trace(trace::Arguments),
    /// Act as a system with this machine: read an input a line, and print an output a line
    Simulate(simulate::Arguments),
    /// Explain a diagnostic code, or list them all
    Explain(explain::Arguments),
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted for editors that pass it
        #[arg(long)]
        stdio: bool,
        /// End when the process with this id does
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process: Option<u32>,
    },
    /// Print the completion script for a shell
    Completions(manual::Completions),
    /// Write the manual pages into a folder
    Manual(manual::Pages),
}

fn main() -> ExitCode {
    let mut output = Output::new();
    let mut words = std::env::args_os().collect();
    if cfg!(windows) {
        words = wildcards::expand(words, Cli::command());
    }
    let result = match Cli::parse_from(words).command {
        Command::Check(arguments) => check::run(&arguments, &mut output),
        Command::Pairs(arguments) => pairs::run(&arguments, &mut output),
        Command::Derive(arguments) => derive::run(&arguments, &mut output),
        Command::Compare(arguments) => compare::run(&arguments, &mut output),
        Command::Convert(arguments) => convert::run(&arguments, &mut output),
        Command::Fmt(arguments) => fmt::run(&arguments, &mut output),
        Command::Repair(arguments) => repair::run(&arguments, &mut output),
        Command::Run(arguments) => run::run(&arguments, &mut output),
        Command::Which(arguments) => which::run(&arguments, &mut output),
        Command::Suite(arguments) => suite::run(&arguments, &mut output),
        Command::Test(arguments) => test::run(&arguments, &mut output),
        Command::Trace(arguments) => trace::run(&arguments, &mut output),
        Command::Simulate(arguments) => simulate::run(&arguments, &mut output),
        Command::Explain(arguments) => explain::run(&arguments, &mut output),
        Command::Lsp { stdio: _, client_process } => return homing_lsp::serve_for(client_process),
        Command::Completions(arguments) => {
            manual::completions(&arguments, Cli::command(), &mut output)
        }
        Command::Manual(arguments) => manual::pages(&arguments, Cli::command()),
    };
    let unwritten = |error| Error::new(format_args!("cannot write the result: {error}"));
    let result: Result = output.finish().map_err(unwritten).and(result);
    ExitCode::from(result.unwrap_or_else(Error::report).exit_code())
}
