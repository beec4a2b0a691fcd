use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::{
    Assignment, Expression, Fault, Remainder, Variable, Variables, statements,
    suggested_declaration,
};
use crate::span::Excerpt;
use crate::testing::seeded;

const VALUES: [i64; 3] = [4, 1, -2];

fn variables() -> Variables {
    Variables(["n = 0", "on = false", "self.k = 0"].map(|it| Variable::parse(it).unwrap()).to_vec())
}

fn value(text: &str) -> Result<i64, String> {
    let value = Expression::parse(text, &variables())?.value(&VALUES, Remainder::SignOfDivisor);
    value.map_err(|fault| format!("{fault:?}"))
}

#[test]
fn a_declaration_has_a_value_and_may_have_a_range() {
    let read = |text| Variable::parse(text).map(|it| (it.show(it.initial), it.range));
    assert_eq!(read("n = -1 in -2..5"), Ok(("n=-1".into(), Some(-2..=5))));
    assert_eq!(read("ctx->on=True"), Ok(("ctx->on=true".into(), None)));
    for (text, part) in [
        ("n", "expected `NAME = VALUE`"),
        ("a b = 1", "expected"),
        ("n = 1.5", "`1.5` is no integer"),
        ("n = 0 in 3", "expected"),
        ("n = 4 in 0..3", "outside the range"),
        ("on = true in 0..1", "no range"),
    ] {
        assert!(read(text).unwrap_err().contains(part), "{text}");
    }
}

#[test]
fn operators_bind_as_usual() {
    for (text, expected) in [
        ("1 + n * 2 - 3 - 1", 5),
        ("-(n + 1) * self.k", 10),
        ("self.k % 3", 1),
        ("n ≥ 0x4 && !on || n = 4", 1),
        ("not n < 5 or False", 0),
        ("!n == 0", 1),
        ("on || 1 % 0", 1),
    ] {
        assert_eq!(value(text), Ok(expected), "{text}");
    }
    let remainder = Expression::parse("self.k % 3", &variables()).unwrap();
    assert_eq!(remainder.value(&VALUES, Remainder::SignOfDividend), Ok(-2));
    assert_eq!(remainder.value(&[0, 0, i64::MIN], Remainder::SignOfDivisor), Ok(1));
}

#[test]
fn what_cannot_be_computed_says_why() {
    for (text, part) in [
        ("n < max", "`max` is no declared variable"),
        ("n / 2", "`/` is not understood"),
        ("n < 1.5", "`1.5` is not understood"),
        ("0 < n < 3", "chain of comparisons"),
        ("(n + ", "ends too early"),
        ("n % 0", &format!("{:?}", Fault::RemainderByZero)),
        ("9223372036854775807 + n", &format!("{:?}", Fault::Overflow)),
        (&"(".repeat(10_000), "more than 200"),
    ] {
        assert!(value(text).unwrap_err().contains(part), "{text}");
    }
}

#[test]
fn the_statements_that_change_a_variable_are_found() {
    for (code, assignments) in [
        ("lock, n = 0", &["n = 0"][..]),
        ("a(1, 2); n++; b, c", &["n++"]),
        ("n := n + 1\nbeep\n--self.k;", &["n := n + 1", "--self.k"]),
        ("show(n=3), m = n, log('n = 1'), n == 2", &[]),
        ("if (late) n /= 2", &["if (late) n /= 2"]),
        ("n <<= 1; n ^= 1; n **= 2; n ||= 1", &["n <<= 1", "n ^= 1", "n **= 2", "n ||= 1"]),
        ("n ← 0, n <- 0, n < -1", &["n ← 0", "n <- 0"]),
        ("[m, n] = [1, 2]; (n)++; m[n] = 1; (n) == 1", &["[m, n] = [1, 2]", "(n)++"]),
        ("f() && (n = 4); f((1), n = 4)", &["f() && (n = 4)"]),
        ("each(x => { n = 4 })", &["each(x => { n = 4 })"]),
    ] {
        let all = statements(Excerpt::whole(code)).into_iter().map(|(it, _)| it.trim().as_str());
        assert_eq!(Vec::from_iter(all.filter(|it| variables().are_changed_by(it))), assignments);
    }
}

#[test]
fn each_form_of_assignment_is_computed() {
    let after = |statement: &str| {
        let Assignment { variable, value } = Assignment::parse(statement, &variables()).ok()?;
        Some((variable, value.value(&VALUES, Remainder::SignOfDivisor).unwrap()))
    };
    for (statement, n) in [("n = 7", 7), ("n := -n", -4), ("n++", 5), ("--n", 3), ("n -= 1 + 2", 1)]
    {
        assert_eq!(after(statement), Some((0, n)), "{statement}");
    }
    assert_eq!([after("on = !on"), after("on = n")], [Some((1, 0)), Some((1, 1))]);
    assert_eq!([after("n += on && n > 3"), after("on = n || 3")], [Some((0, 5)), Some((1, 1))]);
    assert_eq!([after("n = n || 3"), after("n += on and n")], [None, None]);
    for statement in ["n = read()", "n /= 2", "n = self.k = 0", "n++ 1", "set n = 0", "m = n++"] {
        assert_eq!(after(statement), None, "{statement}");
    }
}

#[test]
fn a_declaration_is_suggested_for_what_can_be_computed() {
    assert_eq!(suggested_declaration("retry, tries++").as_deref(), Some("tries = 0"));
    assert_eq!(suggested_declaration("id = next(); on = true").as_deref(), Some("on = false"));
    assert_eq!(suggested_declaration("beep()"), None);
}

#[test]
fn no_text_makes_the_parsers_panic() {
    let text = "(n|on|self\\.k|not |[0-9]{1,19}|[-+*%/()<>=!&|:;,'\" \n≤é]){0,24}";
    let result = TestRunner::new(seeded(2000)).run(&text, |text| {
        _ = (value(&text), Variable::parse(&text), suggested_declaration(&text));
        let all = statements(Excerpt::whole(&text));
        all.iter().for_each(|(it, _)| _ = Assignment::parse(it, &variables()));
        // No text is lost.
        prop_assert_eq!(
            String::from_iter(all.iter().flat_map(|(it, end)| [it.as_str(), end])),
            text
        );
        Ok(())
    });
    result.unwrap();
}
