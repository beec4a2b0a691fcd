//! A result as workflow commands, which GitHub Actions shows on the lines of a pull request.

use homing_syntax::Severity;

use super::file_result::FileResult;
use super::paths;
use crate::output::printable;

pub(super) fn annotations(result: &FileResult) -> String {
    let file =
        escape(&paths::in_checkout(result.path.as_ref())).replace(':', "%3A").replace(',', "%2C");
    let lines = result.diagnostics.iter().map(|diagnostic| {
        let command = match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information | Severity::Hint => "notice",
        };
        let (line, column) = diagnostic.start();
        format!(
            "::{command} file={file},line={line},col={column},title={}::{}\n",
            diagnostic.code,
            escape(&diagnostic.text())
        )
    });
    lines.collect()
}

fn escape(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}
