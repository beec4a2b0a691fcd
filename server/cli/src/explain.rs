//! `homing explain`

use clap::Args;
use clap::builder::PossibleValuesParser;

use crate::error::Result;
use crate::outcome::Outcome;
use crate::output::Output;

#[derive(Args)]
pub(crate) struct Arguments {
    /// The code, as in `warning[non-homing-pair]`
    #[arg(value_parser = PossibleValuesParser::new(homing_report::diagnostics::codes()))]
    code: Option<String>,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    match arguments.code.as_deref().and_then(homing_report::diagnostics::explain) {
        Some(explanation) => writeln!(output, "{explanation}"),
        None => homing_report::diagnostics::codes().for_each(|code| writeln!(output, "{code}")),
    }
    Ok(Outcome::Passed)
}
