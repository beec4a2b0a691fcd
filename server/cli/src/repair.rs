//! `homing repair`

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anstyle::{AnsiColor, Style as Colour};
use clap::Args;
use homing_core::Cancel;
use homing_report::FileVerdict;
use homing_report::repair::Repair;
use homing_report::words::count;
use serde::Serialize;
use similar::TextDiff;

use crate::error::{Error, Result};
use crate::outcome::Outcome;
use crate::output::{Output, Style, printable, printable_with_tabs};
use crate::progress::with_spinner;
use crate::save;
use crate::source::{Reading, Source, snapshot};

/// After this a diff is still right, but may be longer than it need be.
const DIFF_TIME: Duration = Duration::from_secs(2);

#[derive(Args)]
pub(crate) struct Arguments {
    /// The machine; `-` is standard input
    file: PathBuf,
    /// Make the edits of this repair in the file
    #[arg(long, value_name = "N")]
    apply: Option<NonZeroUsize>,
    /// How to write the repairs
    #[arg(long, value_enum, default_value_t = Style::Text)]
    format: Style,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Serialize)]
struct Row<'a> {
    number: usize,
    title: &'a str,
    steps: &'a [String],
    verdict: FileVerdict,
    non_homing_pairs: u64,
    diff: String,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Result {
    let source = arguments.reading.read_machine(&arguments.file)?;
    let is_editable = source.model().format.is_writable() && arguments.file != Path::new("-");
    if arguments.apply.is_some() && !is_editable {
        return Err(Error::new(
            "--apply edits only files in the .fsm language; `homing convert FILE --to fsm` writes one",
        ));
    }
    let Source { name, encoding, parsed } = source;
    let snapshot = with_spinner("Analysing", || snapshot(parsed));
    let verdict = snapshot.summary().unwrap_or_default().verdict;
    let (before, repairs) = with_spinner("Trying edits", || {
        homing_report::repair::repairs(&snapshot, &Cancel::default())
    })?;

    let mut shown: Vec<(usize, &Repair)> = (1..).zip(&repairs).collect();
    if let Some(number) = arguments.apply {
        shown.retain(|repair| repair.0 == number.get());
        let missing = || {
            Error::new(format_args!(
                "there is no repair {number}: {name} has {}",
                count(repairs.len(), "repair")
            ))
        };
        save::replace(&arguments.file, &shown.first().ok_or_else(missing)?.1.text, encoding)?;
    }
    for &(number, Repair { title, steps, text, verdict, non_homing_pairs }) in &shown {
        let diff = TextDiff::configure()
            .timeout(DIFF_TIME)
            .diff_lines(&before, text)
            .unified_diff()
            .context_radius(1)
            .header(&name, &name)
            .to_string();
        let row = Row {
            number,
            title,
            steps,
            verdict: *verdict,
            non_homing_pairs: *non_homing_pairs,
            diff,
        };
        match arguments.format {
            Style::Json => output.json_line(&row),
            Style::Text => output.styled(&draw(&row)),
        }
    }
    if arguments.format == Style::Text {
        let name = printable(&name);
        match (arguments.apply, verdict) {
            (Some(number), _) => writeln!(output, "Applied repair {number} to {name}."),
            (_, FileVerdict::Homing) => {
                writeln!(output, "{name} is homing, so there is nothing to repair.")
            }
            (_, FileVerdict::Undecided) => writeln!(
                output,
                "{name} is undecided, so there is no cause to repair; try a larger --budget."
            ),
            _ if repairs.is_empty() => writeln!(output, "Found no repair for {name}."),
            _ if is_editable => {
                writeln!(output, "Pick one that is true of the system, and make it with --apply N.")
            }
            _ => writeln!(
                output,
                "The diffs are of the machine in the .fsm language, as `homing convert --to fsm` writes it."
            ),
        }
    }
    Ok(Outcome::from(arguments.apply.map_or(verdict, |_| shown[0].1.verdict)))
}

fn draw(row: &Row<'_>) -> String {
    let bold = Colour::new().bold();
    let mut text = format!("{bold}{}. {}{bold:#}\n", row.number, printable(row.title));
    if row.steps.len() > 1 {
        text.extend(row.steps.iter().map(|step| format!("   * {}\n", printable(step))));
    }
    for (number, line) in
        homing_syntax::lines(&row.diff).map(|line| &row.diff[line.range()]).enumerate()
    {
        // The first two lines name the file, and begin with `---` and `+++`.
        let colour = match line.as_bytes().first() {
            Some(b'+') if number > 1 => AnsiColor::Green.on_default(),
            Some(b'-') if number > 1 => AnsiColor::Red.on_default(),
            _ => Colour::new(),
        };
        text += &format!("{colour}{}{colour:#}\n", printable_with_tabs(line));
    }
    text + "\n"
}
