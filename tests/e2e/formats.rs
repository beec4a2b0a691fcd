//! Other tools' formats through the binary: reading, converting and exporting.

mod encodings;
mod export;
mod reading;
mod statecharts;
mod strategy;

use serde_json::Value;

/// Source, input, output and target of each transition that `convert --to json` wrote.
fn transitions(machine: &Value) -> Vec<[String; 4]> {
    let row = |row: &Value| {
        let names = [&row["source"], &row["input"][0], &row["output"], &row["target"]];
        names.map(|name| name.as_str().unwrap().to_owned())
    };
    machine["transitions"].as_array().unwrap().iter().map(row).collect()
}
