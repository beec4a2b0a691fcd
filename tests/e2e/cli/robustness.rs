//! Hostile names, closed pipes, and files that claim or multiply out to more than fits.
#![cfg(unix)]

use super::harness::{Finished, Folder};

/// Runs `homing` with its address space capped. Each thread reserves room of its own, so there are few.
fn capped(folder: &Folder, megabytes: usize, arguments: &str) -> Finished {
    folder.shell(&format!(
        "ulimit -v {}; RAYON_NUM_THREADS=2 MALLOC_ARENA_MAX=1 exec homing {arguments}",
        megabytes * 1024
    ))
}

fn names(prefix: &str, count: usize) -> String {
    (0..count).map(|number| format!("{prefix}{number}")).collect::<Vec<_>>().join(", ")
}

#[test]
fn sizes_past_a_limit_are_refused_before_anything_is_allocated() {
    let product = format!(
        "states {}\n* -- {} / {} -> {}\n",
        names("s", 2_000),
        names("i", 2_000),
        names("o", 2_000),
        names("s", 2_000)
    );
    let otherwise =
        format!("states {}\ninputs {}\notherwise no\n", names("s", 40_000), names("i", 40_000));
    let folder = Folder::with(&[
        ("product.fsm", &product),
        ("otherwise.fsm", &otherwise),
        ("claim.fsm", "2 1\n4000000000 2 2\n4000000000\n0 0 1\n"),
        ("tomsk.fsm", "F 0\ns 4000000000\ni 2\no 2\nn0 0\np 1\n0 0 0 0\n"),
        ("nested.dot", &format!("digraph {{ a -> a [label=\"x/y\"] {} }}", "{".repeat(100_000))),
    ]);
    std::fs::File::create(folder.path("huge.fsm")).unwrap().set_len(3 << 30).unwrap();
    for file in ["product.fsm", "otherwise.fsm", "claim.fsm", "tomsk.fsm", "nested.dot", "huge.fsm"]
    {
        capped(&folder, 300, &format!("check {file}")).exits(2).prints("error[limit]");
    }
}

#[test]
fn a_pair_table_past_its_limit_leaves_the_machine_undecided() {
    let folder = Folder::with(&[(
        "m.fsm",
        &format!("states {}\ns0 -- x / 0, 1 -> s0\notherwise 0\n", names("s", 150_000)),
    )]);
    capped(&folder, 300, "check m.fsm").exits(3).prints("error[limit]").prints("pair table");
    capped(&folder, 300, "pairs m.fsm").exits(3).complains("pair table");
}

#[test]
fn one_huge_line_many_tests_and_a_deep_chain_are_ordinary_input() {
    let lamp = "off -- look / dark -> off\non -- look / light -> on\noff -- press / click -> on\non -- press / click -> off\n";
    let chain: String =
        (0..100_000).map(|step| format!("t{step} -- press / click -> t{}\n", step + 1)).collect();
    let many: String = (0..20_000)
        .map(|test| {
            format!("test t{test} {{\nt -- look / dark => off\nt -- look / light => on\n}}\n")
        })
        .collect();
    let folder = Folder::with(&[
        ("line.fsm", &format!("{} -- reset / ok -> s0\n", names("s", 10_000))),
        ("wide.fsm", &format!("a -- {} / ok -> a\n", names("i", 200_000))),
        (
            "chain.fsm",
            &format!(
                "{lamp}test deep {{\n{chain}t100000 -- look / dark => off\nt100000 -- look / light => on\n}}\n"
            ),
        ),
        ("many.fsm", &format!("{lamp}{many}")),
    ]);
    for file in ["line.fsm", "wide.fsm", "chain.fsm", "many.fsm"] {
        capped(&folder, 400, &format!("check {file}")).exits(0);
    }
}

#[test]
fn a_closed_pipe_is_no_error_and_a_full_disk_is() {
    let ring: String =
        (0..600).map(|state| format!("s{state} -- x / 0 -> s{}\n", (state + 1) % 600)).collect();
    let folder = Folder::with(&[("m.fsm", &ring)]);
    for command in ["pairs m.fsm", "check m.fsm", "derive m.fsm"] {
        assert_eq!(
            folder.shell(&format!("(homing {command}; echo $? >&2) | true")).stderr,
            "1\n",
            "{command}"
        );
    }
    if std::path::Path::new("/dev/full").exists() {
        folder.shell("homing pairs m.fsm > /dev/full").exits(2).complains("cannot write");
    }
}

#[test]
fn control_characters_in_names_and_paths_never_reach_the_terminal() {
    let name = "\"\\u001b]0;x\\u0007\u{9b}2J\u{202e}\u{7f}\"";
    let stuck =
        format!("{name} -- {name} / {name} -> b # \u{1b}[8m\nb -- {name} / {name} -> {name}\n");
    let homing = format!("{name} -- {name} / {name} -> {name}\nb -- {name} / 0, 0 -> b\n");
    let folder = Folder::with(&[
        ("\u{1b}[5m/stuck.fsm", &stuck),
        ("homing.fsm", &homing),
        ("broken.fsm", "a -- \u{1b}[2J\u{9b}"),
    ]);
    for file in ["\u{1b}[5m/stuck.fsm", "homing.fsm", "broken.fsm"] {
        let run = format!("run {file} -- homing simulate homing.fsm --seed 3");
        let commands = [
            "check",
            "check --format json",
            "check --format github",
            "check --format sarif",
            "pairs",
            "pairs --format json",
            "derive",
            "derive --format json",
            "repair",
            "repair --format json",
            "convert --to fsm",
            "convert --to json",
        ];
        for command in commands.map(|command| format!("{command} {file}")).into_iter().chain([run])
        {
            // With colour forced, nothing is stripped on the way out, so only our own escapes may remain.
            let finished = super::harness::finish(
                folder.command("homing").env("CLICOLOR_FORCE", "1").args(command.split(' ')),
                "",
            );
            let colours = ["0", "1", "31", "32", "33", "91", "94", "96"]
                .map(|colour| format!("\u{1b}[{colour}m"));
            let text = colours
                .iter()
                .fold(finished.stdout + &finished.stderr, |text, colour| text.replace(colour, ""));
            assert!(
                (!text.is_empty() || command == "repair --format json homing.fsm")
                    && !text.contains(|it: char| it.is_control() && it != '\n' || it == '\u{202e}'),
                "{command}: {text:?}"
            );
        }
    }
}
