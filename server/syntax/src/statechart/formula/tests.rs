use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::{Atom, Conditions, Formula, are_consistent, with_related};
use crate::span::Span;
use crate::statechart::{Chart, Dialect, Draft, NodeKind};
use crate::testing::seeded;

/// Whether the guards can have these values at once, where `on` is active and `off` is not.
fn can_be(guards: &[(&str, bool)]) -> bool {
    let mut draft = Draft::new(Span::default());
    let on = draft.add("on", NodeKind::State, Chart::ROOT, Span::default());
    draft.add("off", NodeKind::State, Chart::ROOT, Span::default());
    let chart = draft.finish(Dialect::Uml).unwrap();
    let mut conditions = Conditions::of(&chart);
    let formulas: Vec<Formula> =
        guards.iter().map(|(text, _)| conditions.parse(text, Span::default())).collect();
    let claims: Vec<_> = formulas.iter().zip(guards).map(|(it, guard)| it.claim(guard.1)).collect();
    // As in a run, each claim is held against those before it.
    (0..claims.len()).all(|at| {
        let related = with_related(vec![claims[at]], claims[..at].iter().copied(), &mut 0);
        are_consistent(
            &related,
            |it| if let Atom::Active(it) = it { Some(it == on) } else { None },
            &mut 0,
        )
    })
}

fn can_all_fail(guards: &[&str]) -> bool {
    can_be(&guards.iter().map(|&guard| (guard, false)).collect::<Vec<_>>())
}

#[test]
fn opposites_neither_hold_nor_fail_together() {
    for (a, b) in [
        ("g", "!g"),
        ("!g", "!!g"),
        ("ready()", "not ready()"),
        ("door open", "NOT door open"),
        ("sum<3", "sum >= 3"),
        ("sum < 3", "3 <= sum"),
        ("p->n + 1 > max", "p->n+1 <= max"),
        ("x == 'a'", "'a' != x"),
        ("x = 1", "x <> 1"),
        ("x === -1", "x !== -1"),
        ("a && b", "!(a && b)"),
        ("a and b", "not a or not b"),
        ("a||b", "!a&&!b"),
        ("if n < 0", "if n >= 0"),
        ("x < 3", "not x < 3"),
    ] {
        assert!(!can_all_fail(&[a, b]) && !can_be(&[(a, true), (b, true)]), "{a} and {b}");
    }
}

#[test]
fn guards_that_leave_a_case_open_can_all_fail() {
    for (a, b) in [
        ("x < 3", "x > 3"),
        ("x < 3", "y >= 3"),
        ("a && b", "!a && b"),
        ("a and b", "not a and b"),
        ("a && x < 3", "a && x >= 3"),
        ("a == b", "!a == b"),
        ("x & 1 == 0", "x & 1 != 0"),
        ("c ? x < 1 : y", "c ? x >= 1 : y"),
        ("x == 'a b'", "x != 'ab'"),
        ("x === 1", "x != 1"),
        ("ice", "notice"),
        ("a ||", "!a"),
        ("or", "not"),
        ("count<T>", "count>=T>"),
    ] {
        assert!(can_all_fail(&[a, b]), "{a} and {b}");
    }
    assert!(!can_all_fail(&["ok", "!ok && n < 2", "!ok && n >= 2"]));
}

#[test]
fn the_active_states_decide_what_they_can() {
    for (guard, values) in [
        ("In('on')", [true, false]),
        ("!In(\"on\")", [false, true]),
        ("in off", [false, true]),
        ("In('nowhere')", [false, true]),
        ("in(range)", [true, true]),
        ("inon", [true, true]),
        ("In('off')&&!x", [false, true]),
        ("In('on') && x", [true, true]),
        ("x or (In('on') and not In('off'))", [true, false]),
        ("In('on') == x", [true, true]),
    ] {
        assert_eq!([true, false].map(|value| can_be(&[(guard, value)])), values, "{guard}");
    }
}

#[test]
fn a_search_that_is_too_long_rules_nothing_out() {
    let clauses: Vec<String> = (0..40).map(|it| format!("(a{it} || b{it})")).collect();
    assert!(can_be(&[(&format!("{} && c && !c", clauses.join(" && ")), true)]));
}

/// A formula's text, and its truth table over four conditions as bits.
fn formulas() -> impl Strategy<Value = (String, u16)> {
    let atoms = [("a", 0xAAAA), ("b()", 0xCCCC), ("n < 2", 0xF0F0), ("n >= 2", 0x0F0F)];
    let atoms = [&atoms[..], &[("k != 1", 0xFF00), ("1 == k", 0x00FF)]].concat();
    let atom = prop::sample::select(atoms).prop_map(|(text, table)| (text.to_owned(), table));
    atom.prop_recursive(3, 8, 2, |inner| {
        (inner.clone(), inner, 0..4).prop_map(|((a, p), (b, q), operator)| match operator {
            0 => (format!("!({a})"), !p),
            1 => (format!("({a}) && ({b})"), p & q),
            2 => (format!("not ({a}) and ({b})"), !p & q),
            _ => (format!("{a} || {b}"), p | q),
        })
    })
}

#[test]
fn consistency_agrees_with_truth_tables() {
    let claims = prop::collection::vec((formulas(), any::<bool>()), 1..5);
    TestRunner::new(seeded(500))
        .run(&claims, |claims| {
            let table = |&((_, table), holds): &((String, u16), bool)| match holds {
                true => table,
                false => !table,
            };
            let together = claims.iter().map(table).fold(u16::MAX, |all, one| all & one);
            let texts: Vec<_> = claims.iter().map(|(it, holds)| (it.0.as_str(), *holds)).collect();
            prop_assert_eq!(can_be(&texts), together != 0);
            Ok(())
        })
        .unwrap();
}
