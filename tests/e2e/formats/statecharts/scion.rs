//! `homing test` against the SCXML interpreter SCION, on random charts.
//!
//! Our own reference interpreter would share a misreading of the standard, and it has no data.
//! These tests need `npm ci --prefix tests/diagrams`.

use serde_json::Value;

use crate::cli::harness::{BINARY, Folder, finish, root};

/// What `test` said of each chart, and the folder that holds the charts.
fn test_charts(count: usize, flags: &[&str]) -> (Vec<Value>, Folder) {
    let folder = Folder::with(&[]);
    let mut node = folder.command("node");
    node.arg(root().join("tests/diagrams/scion.mjs")).args([BINARY, &count.to_string()]);
    let reports = finish(node.args(flags), "").exits(0).json_lines();
    assert_eq!(reports.len(), count);
    (reports, folder)
}

#[test]
fn scion_does_nothing_that_the_flat_machine_forbids() {
    let (reports, folder) = test_charts(100, &[]);
    for report in &reports {
        let chart = folder.read(report["file"].as_str().unwrap());
        assert_eq!(report["result"], "pass", "{report}\n{chart}");
    }
}

/// A machine that allowed everything would pass the other test.
#[test]
fn scion_fails_where_it_runs_another_chart() {
    let (reports, _) = test_charts(10, &["wrong"]);
    let failures = reports.iter().filter(|report| report["result"] == "fail");
    assert!(failures.count() >= 8, "{reports:?}");
}
