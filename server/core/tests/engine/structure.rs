//! Reachability, components, equivalence and `otherwise`, against their definitions.

use homing_core::*;

use crate::machines::{Random, build};

/// Whether each state reaches each other one, by Warshall's closure.
fn closure(machine: &Machine) -> Vec<Vec<bool>> {
    let count = machine.state_count();
    let mut reaches: Vec<Vec<bool>> =
        (0..count).map(|a| (0..count).map(|b| a == b).collect()).collect();
    machine.transitions().for_each(|t| reaches[t.source.index()][t.target.index()] = true);
    for (via, a, b) in (0..count.pow(3)).map(|n| (n / count / count, n / count % count, n % count))
    {
        reaches[a][b] |= reaches[a][via] && reaches[via][b];
    }
    reaches
}

#[test]
fn reachability_components_and_dead_ends_agree_with_the_transitive_closure() {
    let mut dead_ends = 0;
    for seed in 0..2_000 {
        let machine = Random::new(seed).small_machine(9);
        let (reaches, components) = (closure(&machine), machine.components());
        for a in machine.states() {
            let mut reached = machine.reachable_from([a, a]);
            reached.sort();
            let expected = machine.states().filter(|b| reaches[a.index()][b.index()]);
            assert_eq!(reached, expected.collect::<Vec<_>>(), "seed {seed}");
            assert_eq!(machine.is_dead_end(a), reached == [a] && machine.state_count() > 1);
            dead_ends += usize::from(machine.is_dead_end(a));
            assert!(reached.iter().all(|&b| components.class_of(b) <= components.class_of(a)));
            reached.retain(|b| reaches[b.index()][a.index()]);
            assert_eq!(components.members(components.class_of(a)), reached, "seed {seed}");
        }
    }
    assert!(dead_ends > 100);
}

fn bisimilar(machine: &Machine) -> Vec<Vec<bool>> {
    let count = machine.state_count();
    let mut related = vec![vec![true; count]; count];
    loop {
        let follows = |a, b| {
            machine.edges(a).iter().all(|x| {
                let mut answers = machine.answers(b, x.input).iter();
                answers.any(|y| x.output == y.output && related[x.target.index()][y.target.index()])
            })
        };
        let row = |a| machine.states().map(|b| follows(a, b) && follows(b, a)).collect();
        let next: Vec<Vec<bool>> = machine.states().map(row).collect();
        if next == related {
            return related;
        }
        related = next;
    }
}

#[test]
fn equivalence_classes_are_the_greatest_bisimulation_in_every_kind_of_machine() {
    for seed in 0..3_000 {
        // Two copies that cross over are equivalent, until a stray transition tells some apart.
        let mut random = Random::new(seed);
        let original = random.small_machine(8);
        let (size, inputs) = (original.state_count(), original.input_count());
        let mut rows = Vec::new();
        for (t, copy) in original.transitions().flat_map(|t| [(t, 0), (t, size)]) {
            let stray = random.below(30) == 0;
            let target =
                if stray { random.below(size) } else { t.target.index() } + random.below(2) * size;
            rows.push([t.source.index() + copy, t.input.index(), t.output.index(), target]);
        }
        let machine = build(2 * size, inputs, original.output_count(), rows);
        let classes = machine.equivalence_classes(&Cancel::default()).unwrap();
        for (a, related) in machine.states().zip(bisimilar(&machine)) {
            let expected: Vec<_> = machine.states().filter(|b| related[b.index()]).collect();
            assert_eq!(classes.members(classes.class_of(a)), expected, "seed {seed}");
        }
        assert!(classes.iter().is_sorted());
    }
}

#[test]
fn otherwise_adds_a_staying_answer_exactly_where_there_is_none() {
    let partial = build(2, 2, 1, [[0, 0, 0, 1], [1, 1, 0, 0]]);
    for (output, outputs) in [(0, 1), (1, 2)] {
        let rows = [[0, 0, 0, 1], [1, 1, 0, 0], [0, 1, output, 0], [1, 0, output, 1]];
        assert_eq!(
            partial.otherwise(OutputId::new(output)).as_ref(),
            Ok(&*build(2, 2, outputs, rows))
        );
    }
    assert_eq!(partial.otherwise(OutputId::new(2)), Err(Error::UnknownId));
    assert!(matches!(
        build(1_000_000, 1_000_000, 1, []).otherwise(OutputId::new(0)),
        Err(Error::Limit { limit: Limit::Transitions, .. })
    ));
}
