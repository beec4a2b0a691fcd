//! The `data` of a non-homing pair's diagnostic.

use std::sync::Arc;

use homing_core::{StateId, Witness};
use homing_syntax::Model;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::json;

/// A diagnostic's `data`: `{"states": [a, b], "witness": ..}`. A large witness is left out.
#[derive(Clone)]
pub struct PairData {
    pub(super) model: Arc<Model>,
    pub(super) states: [StateId; 2],
    pub(super) witness: Option<Arc<Witness>>,
}

impl PairData {
    /// The two states' names.
    pub fn states(&self) -> [&str; 2] {
        self.states.map(|state| self.model.state_name(state))
    }
}

impl Serialize for PairData {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("states", &self.states())?;
        if let Some(witness) = &self.witness {
            object.serialize_entry("witness", &json::witness(&self.model, witness))?;
        }
        object.end()
    }
}

impl std::fmt::Debug for PairData {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&serde_json::to_string(self).map_err(|_| std::fmt::Error)?)
    }
}
