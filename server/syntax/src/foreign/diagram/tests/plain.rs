//! Diagrams that are machines as they stand, and the lines that only affect the drawing.

use crate::Format::{Mermaid, Plantuml};
use crate::testing::{check, check_fix, check_problems, check_refusal, initial};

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
    a:::hot-->b:push/ok; %% comment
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
fn a_line_that_is_not_understood_is_an_error_and_no_state() {
    for line in [
        "a => b : x / y",
        "a--b : x / y",
        "a-b : x / y",
        "a ..> b",
        "two words",
        "state two words",
        "f(x)",
        "a --> b c",
    ] {
        for (format, header) in [(Mermaid, "stateDiagram"), (Plantuml, "@startuml")] {
            let text = format!("{header}\na --> b : x / y\nb --> a : x / y\n{line}\n");
            check_problems(format, &text, &[(line, "expected a state, or an arrow")]);
        }
    }
    check_problems(Plantuml, "a --> b : x / y\nword", &[("word", "expected a state")]);
    let text = "stateDiagram\na --> b : x / y\nnote left of a\n";
    check_problems(Mermaid, text, &[("note left of a", "expected `end note`")]);
    check_problems(
        Mermaid,
        "stateDiagram-v3\na --> b",
        &[("stateDiagram-v3", "expected `stateDiagram-v2`")],
    );
    check_fix(
        Mermaid,
        "stateDiagram\na → b : x / y\nb —> a : x / y\n",
        "stateDiagram\na --> b : x / y\nb --> a : x / y\n",
    );
}

#[test]
fn an_undefined_input_stays_undefined_unless_a_comment_says_otherwise() {
    let text = "stateDiagram\n[*] --> a : start\na --> b : x / y\nb : the end\n";
    assert!(check(Mermaid, text, &["a x/y b"]).statechart.is_none());
    check(Mermaid, &format!("%% homing: otherwise no\n{text}"), &["a x/y b", "b x/no b"]);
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
    check_refusal(Mermaid, "stateDiagram\n", "no states");
    check_refusal(
        Plantuml,
        "@startuml\nclass A {\nstate int\nitems[*]\n}\nA --> B : has / owns\n@enduml",
        "no state diagram",
    );
    check_refusal(Plantuml, "@startuml\nAda -> Web : GET /index\n@enduml\n", "no state diagram");
    check_refusal(
        Plantuml,
        "@startuml\nactor Ada\nAda -> Web : yes / no\n@enduml\n",
        "no state diagram",
    );
}
