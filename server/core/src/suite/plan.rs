//! What to add so that a node is apart from its rivals, cut down to what the proof needs.

use super::draft::Draft;
use super::facts::Node;
use super::table::{Input, State};

pub(super) type Words = Vec<Vec<Input>>;

/// Words to apply at a node, and the support that they need at its rivals.
pub(super) struct Plan {
    pub(super) words: Words,
    /// A rival, one of the words, and how much of it the rival needs.
    supports: Vec<(Node, usize, usize)>,
    pub(super) support_cost: f32,
}

impl Plan {
    /// Drops the words, then the ends of words, that no rival needs. A rival needs one of the words
    /// that take the least support at it. Later words were found for harder rivals, so they go last.
    pub(super) fn trimmed(
        draft: &Draft<'_>,
        state: State,
        mut words: Words,
        rivals: &[Node],
    ) -> Plan {
        let facts = &draft.facts;
        // For each word, the rivals that it may serve, with the length that each takes.
        let mut served = vec![Vec::new(); words.len()];
        let (mut word_counts, mut costs, mut options) = (Vec::new(), Vec::new(), Vec::new());
        for (number, &rival) in rivals.iter().enumerate() {
            options.extend(words.iter().enumerate().filter_map(|(index, word)| {
                let length = facts.table.separation(state, facts.state(rival), word)?;
                let (last, rest) = facts.follow(rival, &word[..length]);
                let cost = if rest.is_empty() { 0.0 } else { draft.cost_at(last, &[]).0 };
                Some((cost + rest.len() as f32, index, length))
            }));
            let least = options.iter().map(|option| option.0).reduce(f32::min);
            costs.push(least.expect("some word tells each rival apart"));
            options.retain(|option| Some(option.0) == least);
            word_counts.push(options.len());
            options.drain(..).for_each(|(_, index, length)| served[index].push((number, length)));
        }
        facts.spend(3 * rivals.len() * words.len());
        for only_drop in [true, false] {
            for (word, served) in words.iter_mut().zip(&mut served) {
                let dependent = served.iter().filter(|entry| word_counts[entry.0] == 1);
                let needed = dependent.map(|entry| entry.1).max().unwrap_or(0);
                if needed == 0 || !only_drop {
                    word.truncate(needed);
                    served
                        .extract_if(.., |entry| entry.1 > needed)
                        .for_each(|e| word_counts[e.0] -= 1);
                }
            }
        }
        let mut plan =
            Plan { words: Words::new(), supports: Vec::new(), support_cost: costs.iter().sum() };
        for (word, served) in words.into_iter().zip(served).filter(|(word, _)| !word.is_empty()) {
            for (number, length) in served {
                if std::mem::take(&mut costs[number]) > 0.0 {
                    plan.supports.push((rivals[number], plan.words.len(), length));
                }
            }
            plan.words.push(word);
        }
        plan
    }

    pub(super) fn carry_out(&self, draft: &mut Draft<'_>, node: Node) {
        for word in &self.words {
            draft.add(node, word);
        }
        for &(rival, index, length) in &self.supports {
            draft.add(rival, &self.words[index][..length]);
        }
    }
}
