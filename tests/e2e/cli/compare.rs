//! `compare`, `convert --minimize` and `which`.

use insta::assert_snapshot;
use serde_json::{Value, json};

use super::harness::{Folder, homing};

const LAMP: &str = "\
off -- press / click -> on
on -- press / click -> off
off -- look / dark -> off
on -- look / light -> on
";

fn lamps() -> Folder {
    let twice = LAMP.replace("on -- press / click -> off", "on -- press / click -> off2")
        + "off2 -- press / click -> on\noff2 -- look / dark -> off\nspare -- kick / ow -> off\n";
    Folder::with(&[
        ("lamp.fsm", LAMP),
        ("twice.fsm", &twice),
        ("sticky.fsm", &LAMP.replace("on -- press / click -> off", "on -- press / click -> on")),
        ("flicker.fsm", &format!("{LAMP}on -- look / dark -> on\n")),
        ("partial.fsm", &LAMP.replace("on -- look / light -> on\n", "")),
    ])
}

fn trace(steps: &str) -> Value {
    let step = |step: &str| step.split_once('/').map(|(i, o)| json!({"input": i, "output": o}));
    steps.split(' ').map(step).collect::<Option<Value>>().unwrap()
}

#[test]
fn each_result_has_its_shortest_traces_and_status() {
    let folder = lamps();
    let flickers = trace("press/click look/dark");
    let sticks = ["dark", "light"].map(|it| trace(&format!("press/click press/click look/{it}")));
    for (files, result, only, statuses) in [
        ("lamp.fsm twice.fsm", "equivalent", [Value::Null, Value::Null], [0, 0]),
        ("lamp.fsm flicker.fsm", "refines", [Value::Null, flickers.clone()], [1, 0]),
        ("flicker.fsm lamp.fsm", "refined-by", [flickers, Value::Null], [1, 1]),
        ("partial.fsm lamp.fsm", "refines", [Value::Null, trace("press/click look/light")], [1, 0]),
        ("lamp.fsm sticky.fsm", "different", sticks, [1, 1]),
    ] {
        let json =
            folder.homing(&format!("compare {files} --format json")).exits(statuses[0]).json();
        assert_eq!(
            [&json["result"], &json["only_first"], &json["only_second"]],
            [&json!(result), &only[0], &only[1]]
        );
        folder.homing(&format!("compare {files} --refines")).exits(statuses[1]);
    }
}

#[test]
fn a_difference_reads_as_a_run_on_both_machines_lines() {
    assert_snapshot!(lamps().homing("compare lamp.fsm sticky.fsm").stdout, @"
    lamp.fsm and sticky.fsm are different

    A shortest run that only lamp.fsm has:
      input / output  the first            the second
      press / click   off -> on (line 1)   off -> on (line 1)
      press / click   on -> off (line 2)   on -> on (line 2)
      look / dark     off -> off (line 3)  on: another output (line 4)
    They part after 2 inputs: the first in `off` can answer `look` with `dark`, but the second in `on` answers `light`.

    A shortest run that only sticky.fsm has:
      input / output  the first                     the second
      press / click   off -> on (line 1)            off -> on (line 1)
      press / click   on -> off (line 2)            on -> on (line 2)
      look / light    off: another output (line 3)  on -> on (line 4)
    They part after 2 inputs: the second in `on` can answer `look` with `light`, but the first in `off` answers `dark`.
    ");
    assert_snapshot!(lamps().homing("compare partial.fsm lamp.fsm").stdout, @"
    partial.fsm refines lamp.fsm, which allows all that it does and more

    A shortest run that only lamp.fsm has:
      input / output  the first           the second
      press / click   off -> on (line 1)  off -> on (line 1)
      look / light    on: undefined       on -> on (line 4)
    They part after 1 input: the second in `on` can answer `look` with `light`, but the first in `on` does not define it.
    ");
}

#[test]
fn inputs_of_one_machine_alone_are_listed() {
    let json = lamps().homing("compare lamp.fsm twice.fsm --format json").json();
    assert_eq!(
        [&json["inputs_only_first"], &json["inputs_only_second"]],
        [&json!([]), &json!(["kick"])]
    );
    lamps().homing("compare lamp.fsm twice.fsm").prints("only twice.fsm has this input: `kick`");
    let strangers = Folder::with(&[("a.fsm", "a -- x / 0 -> a"), ("b.fsm", "a -- y / 1 -> a")]);
    strangers.homing("compare a.fsm b.fsm").prints("share no input");
}

#[test]
fn a_comparison_past_the_budget_is_undecided() {
    let shifts: String = (1..12).map(|it| format!("s{it} -- x, y / o -> s{}\n", it + 1)).collect();
    let hidden = format!("s0 -- x, y / o -> s0\ns0 -- x / o -> s1\n{shifts}");
    homing(&hidden, "compare m.fsm m.fsm --budget 9").exits(3).prints("`--budget N`");
    homing(&hidden, "compare m.fsm m.fsm").exits(0);
    homing(&hidden, "convert m.fsm --to fsm --minimize --budget 9")
        .exits(0)
        .complains("budget ran out");
}

#[test]
fn open_bits_are_not_compared_by_name() {
    let file = |output| format!(".i 1\n.o 2\n- a a {output}\n");
    let folder = Folder::with(&[("a.kiss2", &file("1-")), ("b.kiss2", &file("11"))]);
    folder.homing("compare b.kiss2 a.kiss2").exits(2).complains("leave bits open");
    folder.homing("compare a.kiss2 a.kiss2").exits(0);
}

#[test]
fn minimizing_drops_and_merges_states_and_keeps_the_initial_one() {
    let folder = lamps();
    folder.write("m.fsm", folder.read("twice.fsm") + "initial off2\n");
    let smaller = folder.homing("convert m.fsm --to fsm --minimize").exits(0).stdout;
    assert_snapshot!(smaller, @"
    states  off2, on
    inputs  press, look, kick
    outputs click, dark, light, ow
    initial off2

    off2 -- press / click -> on
    off2 -- look  / dark  -> off2

    on -- press / click -> off2
    on -- look  / light -> on
    ");
    folder.write("smaller.fsm", smaller);
    folder.homing("compare m.fsm smaller.fsm").exits(0);
}

fn which(options: &str, system: &str, status: i32) -> Value {
    let command = format!("which {options} --format json -- homing simulate {system}");
    lamps().homing(&command).exits(status).json()
}

#[test]
fn which_names_the_model_with_and_without_a_reset() {
    for system in ["lamp.fsm", "sticky.fsm"] {
        for start in ["on", "off"] {
            let found = which("lamp.fsm sticky.fsm", &format!("{system} --start {start}"), 0);
            assert_eq!([&found["models"], &found["resets"]], [&json!([system]), &json!(0)]);
        }
        let found =
            which("lamp.fsm sticky.fsm --reset R", &format!("{system} --start on --reset R"), 0);
        assert_eq!(found, json!({"result": "found", "models": [system], "inputs": 3, "resets": 1}));
    }
}

#[test]
fn equivalent_models_are_named_together_and_get_no_input_that_one_lacks() {
    let found = which("lamp.fsm sticky.fsm twice.fsm --restart", "lamp.fsm --start off", 0);
    assert_eq!(found["models"], json!(["lamp.fsm", "twice.fsm"]));
}

#[test]
fn which_says_when_no_model_fits_or_it_cannot_tell() {
    let folder = lamps();
    folder.write("other.fsm", "a -- press, look / what -> a\n");
    let none =
        folder.homing("which lamp.fsm sticky.fsm --format json -- homing simulate other.fsm");
    assert_eq!(
        none.exits(1).json(),
        json!({"result": "none", "models": [], "inputs": 1, "resets": 0})
    );

    let steady = which("lamp.fsm flicker.fsm --reset R --steps 30", "lamp.fsm --reset R", 3);
    assert_eq!(
        [&steady["models"], &steady["inputs"]],
        [&json!(["lamp.fsm", "flicker.fsm"]), &json!(30)]
    );
    let flickering = which("lamp.fsm flicker.fsm --reset R", "flicker.fsm --reset R --seed 1", 0);
    assert_eq!(flickering["models"], json!(["flicker.fsm"]));
    let undefined =
        folder.homing("which lamp.fsm partial.fsm --restart -- homing simulate lamp.fsm");
    undefined.exits(3).prints("does not define");
}
