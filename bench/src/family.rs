//! Families of machines, each hard in its own way.

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    /// Random, 10 inputs, 2 outputs: the shape of a learned model.
    Deterministic,
    /// Random, 10 inputs, 4 outputs, one or two answers to each input: most pairs need one step.
    Sparse,
    /// Two copies of a sparse machine: exactly the pairs of twins cannot be homed.
    Twins,
    /// Random, 4 inputs, 2 outputs, both possible 70 % of the time: pairs need several steps.
    Dense,
    /// 4 inputs that permute the states, 1 output: no pair can be homed.
    Shuffle,
    /// Černý's automaton: the worst pair needs n(n-1)/2 steps.
    Cerny,
    /// As sparse, but 30 % of the answers may lead to a second state: sets must be searched.
    Unobservable,
}

/// Source, input, output and target.
pub(crate) type Row = [u32; 4];

impl Family {
    /// Those that the textbook algorithm can decide.
    pub(crate) const OBSERVABLE: [Family; 6] = [
        Family::Deterministic,
        Family::Sparse,
        Family::Twins,
        Family::Dense,
        Family::Shuffle,
        Family::Cerny,
    ];

    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub(crate) fn rows(self, states: u32) -> Vec<Row> {
        let mut random = Rng::with_seed(1);
        match self {
            Family::Deterministic => {
                random_rows(states, 10, &mut random, |random| vec![random.u32(..2)])
            }
            Family::Sparse => random_rows(states, 10, &mut random, |random| {
                let count = random.usize(1..=2);
                random.choose_multiple(0..4, count)
            }),
            Family::Unobservable => {
                let mut rows = Vec::new();
                for row @ [source, input, output, _] in Family::Sparse.rows(states) {
                    rows.push(row);
                    rows.extend(
                        (random.f64() < 0.3).then(|| [source, input, output, random.u32(..states)]),
                    );
                }
                rows
            }
            Family::Dense => random_rows(states, 4, &mut random, |random| {
                if random.f64() < 0.7 { vec![0, 1] } else { vec![random.u32(..2)] }
            }),
            Family::Twins => {
                let half = states / 2;
                let twice = |row @ [source, input, output, target]: Row| {
                    [row, [source + half, input, output, target + half]]
                };
                Family::Sparse.rows(half).into_iter().flat_map(twice).collect()
            }
            Family::Shuffle => (0..4)
                .flat_map(|input| {
                    let mut targets: Vec<u32> = (0..states).collect();
                    random.shuffle(&mut targets);
                    (0..).zip(targets).map(move |(source, target)| [source, input, 0, target])
                })
                .collect(),
            Family::Cerny => (0..states)
                .flat_map(|state| {
                    [[state, 0, 0, (state + 1) % states], [state, 1, 0, state.max(1)]]
                })
                .collect(),
        }
    }
}

fn random_rows(
    states: u32,
    inputs: u32,
    random: &mut Rng,
    outputs: impl Fn(&mut Rng) -> Vec<u32>,
) -> Vec<Row> {
    let mut rows = Vec::new();
    for source in 0..states {
        for input in 0..inputs {
            for output in outputs(random) {
                rows.push([source, input, output, random.u32(..states)]);
            }
        }
    }
    rows
}

/// The rows as lines of a `.fsm` file.
pub(crate) fn text_of(rows: &[Row]) -> String {
    let line = |[source, input, output, target]: &Row| {
        format!("s{source} -- i{input} / o{output} -> s{target}\n")
    };
    rows.iter().map(line).collect()
}
