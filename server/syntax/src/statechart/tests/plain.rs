use crate::Format::{Mermaid, Plantuml};
use crate::foreign::testing::{check, check_fix, check_problems, check_refusal, initial};

#[test]
fn mermaid() {
    let text = r#"---
title: Door
---
%%{init: {"theme": "dark"}}%%
stateDiagram-v2
    direction LR
    accDescr {
        a --> z : no / no
    }
    classDef hot fill:#f00
    state "Wide open" as b
    note : A state named note
    [*] --> a
    a:::hot-->b:push/ok %% comment
    b --> a : pull / a: b#59;<br>kick / 1
    note right of a
        a --> z : no / no
    end note
    note left of b : short
    b --> note : x / y
    class a hot
"#;
    let model =
        check(Mermaid, text, &["a push/ok b", "b kick/1 a", "b pull/a: b; a", "b x/y note"]);
    assert_eq!((initial(&model), model.machine.state_count()), (Some("a"), 3));
    assert_eq!(model.label(model.find_state("b").unwrap()), Some("Wide open"));
    assert_eq!(model.problems, []);
}

#[test]
fn plantuml() {
    let text = r#"@startuml door
!theme plain
' comment
/' a -> z : no / no
'/
skinparam state {
  BackgroundColor White
}
title
  a -> z : no / no
end title
left to right direction
state b as "Wide open" #pink
[*] -> a
a -down-> b : push / ok
a -[#red,dashed]> a : 1 / 2
b <-left- half-open : 3 / 4\n5 / 6
note "floating" as N1
note on link
  text
endnote
@enduml
"#;
    let model =
        check(Plantuml, text, &["a 1/2 a", "a push/ok b", "half-open 3/4 b", "half-open 5/6 b"]);
    assert_eq!((initial(&model), model.machine.state_count()), (Some("a"), 3));
    assert_eq!(model.problems, []);
}

#[test]
fn states_that_are_not_flat_are_named() {
    let text = "stateDiagram\nstate On {\na --> b : x / y\n--\n}\nstate f <<fork>>\n";
    let expected = [("On", "`On` is a composite state"), ("--", "concurrent"), ("f", "concurrent")];
    check_problems(Mermaid, text, &expected);
    check_refusal(Mermaid, "stateDiagram\nstate On {\na --> b\n}\n", "`On` is a composite state");
}

#[test]
fn no_arrow_is_dropped_silently() {
    let text = "stateDiagram\na --> b : x / y\nb --> b : x / y\nb --> a\nb --> [*]\na => b : x / y\nnote left of a\n";
    let expected = [
        ("b --> a", "needs a label"),
        ("b --> [*]", "Information"),
        ("a => b : x / y", "expected a state, or an arrow"),
        ("note left of a", "expected `end note`"),
    ];
    check_problems(Mermaid, text, &expected);
    check_fix(
        Mermaid,
        "stateDiagram\na → b : x / y\nb —> a : x / y\n",
        "stateDiagram\na --> b : x / y\nb --> a : x / y\n",
    );
}

#[test]
fn a_state_may_be_called_like_a_keyword() {
    check(
        Plantuml,
        "left --> right : x / y\nNote left of right\ntext\nEnd Note",
        &["left x/y right"],
    );
    check_fix(
        Mermaid,
        "stateDiagram\nleft → right : x / y",
        "stateDiagram\nleft --> right : x / y",
    );
}

#[test]
fn other_diagrams_are_no_machines() {
    check_refusal(Mermaid, "flowchart TD\na --> b\n", "no state diagram");
    check_refusal(Mermaid, "stateDiagram\n[*] --> a\na --> b : go\n", "no machine");
    check_refusal(Plantuml, "@startuml\nAda -> Web : GET /index\n@enduml\n", "no machine");
    check_refusal(Plantuml, "@startuml\nactor Ada\nAda -> Web : yes / no\n@enduml\n", "no machine");
}
