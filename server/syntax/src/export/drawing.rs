//! A test as a decision graph: a box for each step, an arrow for each output, an oval for each end.

use std::collections::BTreeMap;

use super::named_test::{NamedTest, Target};

/// Ids and escaped labels.
pub(super) struct Drawing {
    /// The steps in order, then the ends.
    pub(super) nodes: Vec<Node>,
    /// In the order of their steps.
    pub(super) arrows: Vec<Arrow>,
    /// The test's remarks, if it has any.
    pub(super) caption: Option<String>,
}

pub(super) struct Node {
    pub(super) id: String,
    pub(super) label: String,
    pub(super) is_end: bool,
}

/// Between two places in `nodes`.
pub(super) struct Arrow {
    pub(super) from: usize,
    pub(super) label: String,
    pub(super) to: usize,
}

impl Drawing {
    pub(super) fn of(test: &NamedTest, escape: fn(&str) -> String, line_break: &str) -> Drawing {
        let (model, steps) = (test.model, &test.view.test.steps);
        let show = |name: &str| escape(if name.is_empty() { "\"\"" } else { name });
        let branches = (0..steps.len()).flat_map(|step| test.branches(step).map(|branch| branch.1));
        let targets = (0..steps.len()).map(Target::Step).chain([test.start()]).chain(branches);
        let mut places: BTreeMap<Target, usize> = targets.map(|target| (target, 0)).collect();
        let mut nodes = Vec::new();
        for (&target, place) in &mut places {
            *place = nodes.len();
            let (id, label) = match target {
                Target::Step(step) => {
                    let states = test.some_of(&test.view.possible[step], show);
                    let input = show(model.input_name(steps[step].input));
                    (format!("t{step}"), format!("in {states}{line_break}send {input}"))
                }
                Target::End(starts) if test.view.names_starts() => {
                    let id = format!("e{}", nodes.len() - steps.len());
                    (id, format!("started in {}", test.some_of(starts, show)))
                }
                Target::End(state) => (format!("s{}", state[0].index()), test.some_of(state, show)),
            };
            nodes.push(Node { id, label, is_end: matches!(target, Target::End(_)) });
        }
        let mut arrows = Vec::new();
        for from in 0..steps.len() {
            let mut outputs: BTreeMap<usize, Vec<String>> = BTreeMap::new();
            for (output, target) in test.branches(from) {
                outputs.entry(places[&target]).or_default().push(show(model.output_name(output)));
            }
            let arrow =
                |(to, names): (_, Vec<_>)| Arrow { from, label: names.join(line_break), to };
            arrows.extend(outputs.into_iter().map(arrow));
        }
        let remarks: Vec<String> = test.remarks.iter().map(|remark| escape(remark)).collect();
        Drawing { nodes, arrows, caption: (!remarks.is_empty()).then(|| remarks.join(line_break)) }
    }
}
