//! How a user of an editor applies a remedy.

use homing_syntax::Remedy;

/// The editor's [`Voice`](homing_syntax::Voice), which names settings.
pub fn settings_advice(remedy: Remedy) -> Option<String> {
    let words = match remedy {
        Remedy::RaiseBudget => "raise the setting `homing.budget`",
        Remedy::GiveOtherwise => {
            "define the missing inputs, or name their answer in the setting `homing.otherwise`"
        }
        Remedy::RunOnTheFly => {
            "the Try it view picks each input on the fly, and a code action writes a program that does"
        }
        Remedy::ShowAllPairs => "the setting `homing.diagnostics.allPairs` lists every pair",
        Remedy::AvoidInput => {
            "`homing derive --avoid-input NAME` writes a test that does without it"
        }
        Remedy::ReadAs(_) | Remedy::NameFormat | Remedy::ChooseDiagram => return None,
    };
    Some(words.to_owned())
}
