//! What is published for a diagram that nobody asked about, and ahead of a slow analysis.

use serde_json::Value;

use super::harness::{capable, each, minimal, with_code};

const SOUND: &str =
    "stateDiagram\n[*] --> Waiting\nWaiting --> Running : go [ready]\nRunning --> Waiting : stop\n";
const SLIP: &str = "Running --> Wating : fail\n";

fn codes(diagnostics: &[Value]) -> Vec<&Value> {
    each(diagnostics, "code")
}

#[test]
fn a_guest_gets_its_mistakes_and_nothing_else() {
    let mut client = capable();
    let (mut buffer, found) = client.open_as("file:///a.mmd", &format!("{SOUND}{SLIP}"));
    assert_eq!(codes(&found), ["misspelt-name"]);
    let fix = client.action(&buffer, "Wating", "Change `Wating` to `Waiting`");
    let fix = client.request("codeAction/resolve", fix);
    assert_eq!(client.apply(&mut buffer, &fix["edit"]), [] as [Value; 0]);
    assert_eq!(client.replace(&mut buffer, "fail", "fail\nRunning => Off"), [] as [Value; 0]);

    // An action invites the rest, but the note on statecharts is in a hover.
    assert_eq!(codes(&client.replace(&mut buffer, "stop", "stop / sigh()")), ["syntax"]);
    let found = client.replace(&mut buffer, "\nRunning => Off", "");
    assert_eq!(codes(&found), ["not-observable"]);
}

#[test]
fn each_fenced_diagram_gets_its_own() {
    let fenced = |code: &str| format!("```mermaid\n{code}```\n\n");
    let page = [SOUND, "graph TD\nA --> B\n", &format!("{SOUND}{SLIP}")].map(fenced).concat();
    let mut client = capable();
    let (mut buffer, found) =
        client.open_as("file:///a.md", &format!("{page}```fsm\na -- x\n```\n"));
    assert_eq!(codes(&found), ["misspelt-name"]);
    assert_eq!(buffer.slice(&found[0]["range"]), "Wating");
    let fix = client.action(&buffer, "Wating", "Change");
    let fix = client.request("codeAction/resolve", fix);
    assert_eq!(client.apply(&mut buffer, &fix["edit"]), [] as [Value; 0]);
}

#[test]
fn a_fenced_diagram_with_an_option_is_no_guest_wherever_it_stands() {
    let page = format!("```mermaid\n{SOUND}```\n```mermaid\n{SOUND}%% homing: hide log\n```\n");
    let (_, found) = minimal().open_as("file:///a.md", &page);
    assert_eq!(codes(&found), ["no-outputs"]);
    assert_eq!(with_code(&found, "no-outputs")["range"]["start"]["line"], 7);
}

/// Its 100,000 flat states take far longer than the test runs.
fn five_regions() -> String {
    let region = |region| {
        let arrow = |at| {
            format!("R{region}S{at} --> R{region}S{} : e{region} [g{at}] / a{at}\n", (at + 1) % 10)
        };
        format!("[*] --> R{region}S0\n{}", (0..10).map(arrow).collect::<String>())
    };
    let regions: Vec<String> = (0..5).map(region).collect();
    format!("@startuml\n[*] --> Running\nstate Running {{\n{}}}\n", regions.join("--\n"))
}

#[test]
fn mistakes_come_and_go_and_are_fixed_while_the_chart_is_still_being_flattened() {
    let chart = five_regions() + "Running --> Off : stop\nOff --> Runing : start\n@enduml\n";
    let mut client = capable();
    let (mut buffer, found) = client.open_as("file:///a.puml", &chart);
    assert_eq!(codes(&found), ["misspelt-name"]);
    let fix = client.action(&buffer, "Runing", "Change");
    assert_eq!(client.apply(&mut buffer, &fix["edit"]), [] as [Value; 0]);
}
