//! A chart that is too large is refused with the limit that it is over.

use crate::Format;
use crate::statechart::testing::{check_error, mermaid, plantuml, scxml};
use crate::testing::model;

/// Regions that each flip between two states, on an event of their own.
fn switches(count: usize) -> String {
    let region = |n| format!("a{n} --> b{n} : e{n} / on{n} | b{n} --> a{n} : e{n} | --");
    format!("state P {{ | {} | }}", (0..count).map(region).collect::<Vec<_>>().join(" | "))
}

#[test]
fn regions_multiply() {
    let machine = plantuml(&switches(10)).machine;
    assert_eq!((machine.state_count(), machine.transition_count()), (1024, 10 * 1024));
}

#[test]
fn forty_regions_are_too_many() {
    check_error(&plantuml(&switches(40)), "over the limit of 200000 states");
}

#[test]
fn deep_nesting_is_refused_however_it_is_written() {
    const LEVELS: usize = 10_000;
    let each =
        |line: &dyn Fn(usize) -> String| (0..LEVELS).map(line).collect::<Vec<_>>().join("\n");
    let nested = format!("{}\n{}", each(&|n| format!("state s{n} {{")), "}\n".repeat(LEVELS));
    let chained = each(&|n| format!("state s{n} {{\n[*] --> s{}\n}}", n + 1));
    let elements =
        |open: &str, close: &str| format!("{}{}", open.repeat(LEVELS), close.repeat(LEVELS));
    let conditions =
        format!("<state><onentry>{}</onentry></state>", elements("<if cond='g'>", "</if>"));
    for model in [
        plantuml(&nested),
        mermaid(&chained),
        scxml(&elements("<state>", "</state>")),
        scxml(&conditions),
    ] {
        check_error(&model, "limit of 200 levels");
    }
    let guard = format!("{}g{}", "!(".repeat(LEVELS), ")".repeat(LEVELS));
    assert_eq!(plantuml(&format!("[*] --> A | A --> B : e [{guard}]")).machine.state_count(), 2);
}

#[test]
fn entities_are_not_expanded() {
    let text =
        "<!DOCTYPE scxml [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]><scxml><state id='&b;'/></scxml>";
    check_error(&model(Format::Scxml, text), "XML entities");
}
