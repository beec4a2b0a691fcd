//! A live test's result as JUnit XML: one test case, with the report in words as its output.

use std::time::Duration;

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::failure_text::Audience;
use super::live_result::LiveResult;
use super::summary;
use crate::conformance::Conformance;
use crate::error::{Error, Result};
use crate::output::printable;

pub(super) fn xml(result: &LiveResult<'_>, audience: Audience, time: Duration) -> Result<String> {
    let (path, text) = (printable(&result.source.name), summary::text(result, audience));
    let mut status = match result.conformance() {
        Conformance::Pass => TestCaseStatus::success(),
        Conformance::Fail => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Conformance::Error => TestCaseStatus::non_success(NonSuccessKind::Error),
        Conformance::Inconclusive => TestCaseStatus::skipped(),
    };
    status.set_message(summary::headline(result)).set_description(text.as_str());
    let mut case = TestCase::new("the system conforms", status);
    case.set_classname(&*path).set_time(time).set_system_out(text);

    let mut suite = TestSuite::new(&*path);
    suite.set_time(time).add_test_case(case).add_properties([
        ("complete", result.is_complete().to_string().as_str()),
        ("inputs", &result.report.inputs.to_string()),
        ("resets", &result.record.resets.to_string()),
        ("covered", &result.report.covered.len().to_string()),
        ("transitions", &result.source.model().machine.transition_count().to_string()),
    ]);
    let mut report = Report::new("homing test");
    serialize(report.set_time(time).add_test_suite(suite))
}

/// Mends two things in what the library writes, for which a CI server would refuse the report.
fn serialize(report: &Report) -> Result<String> {
    let xml = report.to_string().map_err(Error::new)?;
    // The junit-10 schema allows `skipped` on a suite, but not on the root, which comes first.
    let xml = xml.replacen(&format!(" skipped=\"{}\"", report.skipped), "", 1);
    // XML has no way to write these two characters.
    Ok(xml.replace('\u{fffe}', "\\ufffe").replace('\u{ffff}', "\\uffff"))
}
