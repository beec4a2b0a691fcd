//! A complete deterministic machine, as `homing convert` describes it.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::process::Homing;

pub(super) struct Table {
    pub(super) start: usize,
    /// The output and target for each state and input.
    pub(super) rows: Vec<Vec<(u32, u32)>>,
    inputs: HashMap<Value, u32>,
}

impl Table {
    pub(super) fn read(homing: &Homing, file: &Path) -> Result<Self> {
        let written =
            Command::new(&homing.binary).args(["convert", "--to", "json"]).arg(file).output()?;
        let machine: Value = serde_json::from_slice(&written.stdout)
            .with_context(|| format!("{} cannot be read", file.display()))?;
        let list = |name| machine[name].as_array().context("the machine lacks a list");
        let numbered = |names: Vec<Value>| names.into_iter().zip(0..).collect::<HashMap<_, u32>>();
        let states = numbered(list("states")?.iter().map(|state| state["name"].clone()).collect());
        let (inputs, outputs) =
            (numbered(list("inputs")?.clone()), numbered(list("outputs")?.clone()));
        let mut rows = vec![vec![None; inputs.len()]; states.len()];
        for transition in list("transitions")? {
            for input in transition["input"].as_array().context("a transition lacks its inputs")? {
                rows[states[&transition["source"]] as usize][inputs[input] as usize] =
                    Some((outputs[&transition["output"]], states[&transition["target"]]));
            }
        }
        let rows: Option<_> = rows.into_iter().map(|row| row.into_iter().collect()).collect();
        Ok(Table {
            start: list("states")?.iter().position(|state| state["initial"] == true).unwrap_or(0),
            rows: rows.with_context(|| format!("{} is partial", file.display()))?,
            inputs,
        })
    }

    pub(super) fn input(&self, name: &Value) -> Result<u32> {
        self.inputs.get(name).copied().with_context(|| format!("{name} is no input"))
    }

    pub(super) fn input_count(&self) -> usize {
        self.inputs.len()
    }
}
