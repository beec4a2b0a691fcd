//! A report as workflow commands, which GitHub Actions shows on the lines of a pull request.

use homing_syntax::Severity;

use super::file::Report;
use super::paths;
use crate::output::printable;

pub(crate) fn annotations(report: &Report) -> String {
    let file =
        escape(&paths::in_checkout(report.path.as_ref())).replace(':', "%3A").replace(',', "%2C");
    let lines = report.findings.iter().map(|finding| {
        let command = match finding.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information | Severity::Hint => "notice",
        };
        let (line, column) = finding.start();
        format!(
            "::{command} file={file},line={line},col={column},title={}::{}\n",
            finding.code,
            escape(&finding.text())
        )
    });
    lines.collect()
}

fn escape(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}
