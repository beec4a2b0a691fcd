//! How a user of the command line applies a remedy.

use homing_syntax::Remedy;

/// The command line's [`Voice`](homing_syntax::Voice), which names flags.
pub(crate) fn flag_advice(remedy: Remedy) -> Option<String> {
    Some(match remedy {
        Remedy::RaiseBudget => "raise the budget with `--budget N`".to_owned(),
        Remedy::GiveOtherwise => {
            "define the missing inputs, or name their answer with `--otherwise OUTPUT`".to_owned()
        }
        Remedy::ReadAs(format) => format!("to read it that way, pass `--input-format {format}`"),
        Remedy::RunOnTheFly => {
            "`homing run` picks each input on the fly, and `--strategy` writes code that does"
                .to_owned()
        }
        Remedy::ChooseDiagram => "choose one with `--diagram N`, counting from 1".to_owned(),
        Remedy::NameFormat => "name the format with `--input-format NAME`".to_owned(),
        Remedy::AvoidInput => {
            "to do without it, pass `--avoid-input NAME` to `derive`, `run` or `test`".to_owned()
        }
        Remedy::ShowAllPairs => "`homing check --all-pairs` lists every pair".to_owned(),
    })
}
