//! Our readers against the real Mermaid and PlantUML, on random diagrams in many spellings.
//!
//! No name is declared in two blocks: the real tools draw one state for it, and we read two.
//!
//! They need `npm ci --prefix tests/diagrams`, a JDK, and PlantUML where Debian puts it.

use std::collections::BTreeSet;
use std::process::Command;

use fastrand::Rng;
use homing_syntax::{Action, Chart, Format, Kind, Model, NodeKind, ReadOptions, read};
use serde_json::Value;

use crate::cli::harness::{Folder, finish, root};

const DIAGRAMS: usize = 200;

/// The lines that diagrams are made of. `A` and `B` become names, and `L` a label.
struct Notation {
    format: Format,
    openings: &'static [&'static str],
    closing: &'static str,
    arrows: &'static [&'static str],
    labels: &'static [&'static str],
    /// Lines that may stand in a block too.
    states: &'static [&'static str],
    decorations: &'static [&'static str],
    /// Lines that the real tool refuses.
    mistakes: &'static [&'static str],
}

const MERMAID: Notation = Notation {
    format: Format::Mermaid,
    openings: &[
        "stateDiagram-v2",
        "stateDiagram",
        "%% x --> y\nstateDiagram-v2 %% x --> y",
        "---\ntitle: x --> y\n---\nstateDiagram-v2",
        "%%{init: {\n  'theme': 'dark'\n}}%%\nstateDiagram-v2",
    ],
    closing: "",
    arrows: &["A --> B : L", "A-->B:L", "A:::hot --> B:::hot : L", "\tA  -->  B  :  L  "],
    labels: &[
        "e / a",
        "e/a",
        "e / a: b",
        "e / 5%% up",
        "e / a #1",
        "e / a#59; b",
        "e / #quot;a#quot;",
        "e / #9829; #hearts;",
        "e<br/>f / a",
        "<b>e</b> / a",
        "é / 😀",
        "e / {a}",
    ],
    states: &["A : some text", "A:entry / a", "A : f / b"],
    decorations: &[
        "direction LR",
        "DIRECTION TB",
        "%% x --> y : no / no",
        "%%{wrap}%%",
        "classDef hot fill:#f00,color:white;",
        "accTitle: x --> y",
        "accDescr {\n x --> y\n}",
        "hide empty description",
        "scale 300 width",
        "s0 --> B : e / a\nnote right of s0 : x",
        "A --> s0 : e / a\nNOTE LEFT OF s0\n x --> y : no / no\nEND NOTE",
        "s0 --> B : e / a\nclass s0 hot",
        "A --> s0 : e / a\nstyle s0 fill:#f00",
        "STATE \"Some text\" AS A",
        "A",
        "A:::hot",
        "A %% x --> y",
        "A # x --> y",
    ],
    mistakes: &[
        "A -- B : e / a",
        "A-B : e / a",
        "A -->",
        "note left of A\nx",
        "state A {",
        "--> B",
    ],
};

const PLANTUML: Notation = Notation {
    format: Format::Plantuml,
    openings: &[
        "@startuml\nstate s0",
        "' x --> y\n@startuml door\nstate s0",
        "Some prose.\n@startuml\nSTATE s0",
    ],
    closing: "@enduml\nx --> y : no / no",
    arrows: &[
        "A --> B : L",
        "A->B:L",
        "A -right> B : L",
        "A -UP-> B : L",
        "A -le-> B : L",
        "A ----> B : L",
        "A -[#red,dashed]-> B : L",
        "A -d[bold]-> B : L",
        "A x--> B : L",
        "A -->o B : L",
        "A --> B #pink : L",
        "A --> B : L /' x --> y '/",
        "/' x --> y '/ A --> B : L",
        "A --> \\\nB : L",
    ],
    labels: &[
        "e / a",
        "e/a",
        "e / a: b",
        "e / it's",
        "e\\nf / a",
        "e / a\\l",
        "e / \\\na",
        "e / a\\\\b",
        "é / 😀",
    ],
    states: &[
        "A : some text",
        "A:entry / a",
        "A : f / b",
        "A -[hidden]-> B",
        "A -[hidden]d-> B : no / no",
    ],
    decorations: &[
        "left to right direction",
        "' x --> y : no / no",
        "/' x --> y\nx --> y : no / no\n'/",
        "skinparam state {\n BackgroundColor<<x>> White\n}",
        "SkinParam monochrome true",
        "hide empty description",
        "scale 300 width",
        "title Some text",
        "title\n x --> y\nend title",
        "center header\n x --> y\nendheader",
        "RIGHT FOOTER\n x --> y\nEND FOOTER",
        "left footer Some text",
        "caption Some text",
        "legend top right\n x --> y\nendlegend",
        "note \"x\" as N1\nN1 --> s0",
        "note as N1\n x --> y\nend note",
        "note left of s0 #pink\n x --> y : no / no\nendnote",
        "Note Right Of s0 : x",
        "A --> B : e / a\nnote on link\n x --> y\nend note",
        "state \"Some text\" as d1 <<other>> #pink ##[dashed]red",
        "state d2 as \"Some text\" : more",
        "!pragma teoz true",
    ],
    mistakes: &["A -- B : e / a", "A => B : e / a", "A -->", "word", "state two words", "A ..> B"],
};

/// The named states with their parents, and the arrows with the letters of their labels.
#[derive(Debug, Default, PartialEq, Eq)]
struct Drawing {
    states: BTreeSet<(String, String)>,
    arrows: BTreeSet<[String; 3]>,
}

impl Notation {
    /// A diagram, and whether it has a mistake.
    fn diagram(&self, rng: &mut Rng) -> (String, bool) {
        let is_plain = rng.bool();
        let mut lines =
            vec![rng.choice(self.openings).unwrap().to_string(), self.line(rng, self.arrows)];
        for number in 0..rng.usize(2..8) {
            lines.push(match rng.usize(..if is_plain { 2 } else { 6 }) {
                0 => self.line(rng, self.arrows),
                1 => self.line(rng, self.decorations).replace("N1", &format!("N{number}")),
                2 => self.line(rng, self.states),
                3 => self.line(rng, &["A --> B : f [g > 1] / a", "A --> B : f", "A --> [*] : f"]),
                _ => {
                    let [first, second] =
                        [self.arrows, self.states].map(|lines| self.line(rng, lines));
                    format!("state block{number} {{\n[*] --> start{number}\n{first}\n{second}\n}}")
                }
            });
        }
        let has_mistake = rng.usize(..8) == 0;
        lines.extend(has_mistake.then(|| self.line(rng, self.mistakes)));
        (format!("{}\n{}\n", lines.join("\n"), self.closing), has_mistake)
    }

    fn line(&self, rng: &mut Rng, templates: &[&str]) -> String {
        let template = rng.choice(templates).unwrap();
        let is_apart = |char: char| !char.is_ascii_alphabetic();
        let fill = |part: &str| match part.trim_end_matches(is_apart) {
            word @ ("A" | "B") => part.replacen(word, &format!("s{}", rng.usize(..5)), 1),
            "L" => part.replacen('L', rng.choice(self.labels).unwrap(), 1),
            _ => part.to_owned(),
        };
        template.split_inclusive(is_apart).map(fill).collect()
    }

    fn compare(&self, mut tool: Command) {
        let mut rng = Rng::with_seed(11);
        let diagrams: Vec<_> = (0..DIAGRAMS).map(|_| self.diagram(&mut rng)).collect();
        let folder = Folder::with(&[]);
        for (number, (text, _)) in diagrams.iter().enumerate() {
            folder.write(&number.to_string(), text);
            tool.arg(folder.path(&number.to_string()));
        }
        let answers = finish(&mut tool, "").exits(0).json_lines();
        assert_eq!(answers.len(), DIAGRAMS);
        for ((text, has_mistake), answer) in diagrams.iter().zip(answers) {
            let model = read(text, self.format, &ReadOptions::default()).unwrap();
            assert_eq!(answer["error"].is_string(), *has_mistake, "{text}\n{answer}");
            assert_eq!(model.is_readable(), !has_mistake, "{text}\n{:?}", model.problems);
            if !has_mistake {
                assert_eq!(Drawing::ours(&model), Drawing::theirs(&answer), "{text}");
            }
        }
    }
}

impl Drawing {
    fn ours(model: &Model) -> Self {
        if let Some(statechart) = &model.statechart {
            return Drawing::of_chart(&statechart.chart);
        }
        let arrows = model.machine.transitions().map(|it| {
            let label = format!("{}{}", model.input_name(it.input), model.output_name(it.output));
            [
                model.state_name(it.source).into(),
                model.state_name(it.target).into(),
                letters(&label),
            ]
        });
        let states = model.names(Kind::State).iter().map(|name| (name.to_owned(), String::new()));
        Drawing { states: states.collect(), arrows: arrows.collect() }
    }

    fn of_chart(chart: &Chart) -> Self {
        let is_terminal =
            |node: usize| matches!(chart.nodes[node].kind, NodeKind::Initial | NodeKind::Final);
        let name = |node: usize| {
            if is_terminal(node) { "[*]".to_owned() } else { chart.nodes[node].name.clone() }
        };
        let named = (1..chart.nodes.len()).filter(|&node| !is_terminal(node));
        let arrows = chart.arrows.iter().filter_map(|arrow| {
            let phrases = arrow.events.iter().chain(&arrow.guard).map(|it| it.text.clone());
            let label: String = phrases.chain([Action::text_of(&arrow.actions)]).collect();
            Some([name(arrow.source), name(*arrow.targets.first()?), letters(&label)])
        });
        let states = named.map(|node| (name(node), name(chart.nodes[node].parent.unwrap())));
        Drawing { states: states.collect(), arrows: arrows.collect() }
    }

    fn theirs(answer: &Value) -> Self {
        let text = |value: &Value| value.as_str().unwrap_or("").to_owned();
        let is_terminal = |name: &str| {
            name.starts_with('*') || name.ends_with("_start") || name.ends_with("_end")
        };
        let end =
            |value: &Value| Some(text(value)).filter(|it| !is_terminal(it)).unwrap_or("[*]".into());
        let all = |key: &str| answer[key].as_array().unwrap().iter();
        let states = all("states").map(|it| (text(&it["name"]), text(&it["parent"])));
        let arrows = all("arrows")
            .map(|it| [end(&it["source"]), end(&it["target"]), letters(&text(&it["label"]))]);
        Drawing {
            states: states.filter(|(name, _)| !is_terminal(name)).collect(),
            arrows: arrows.collect(),
        }
    }
}

/// A label without the marks between its parts, which the real tools do not take apart.
fn letters(label: &str) -> String {
    label.replace(|char: char| char.is_whitespace() || "/[]{}".contains(char), "")
}

#[test]
fn mermaid_finds_the_same_states_and_arrows() {
    let mut node = Command::new("node");
    node.arg(root().join("tests/diagrams/mermaid.mjs"));
    MERMAID.compare(node);
}

#[test]
fn plantuml_finds_the_same_states_and_arrows() {
    let mut java = Command::new("java");
    java.args(["-Djava.awt.headless=true", "-cp", "/usr/share/plantuml/plantuml.jar"]);
    java.arg(root().join("tests/diagrams/PlantUml.java"));
    PLANTUML.compare(java);
}
