use serde_json::json;

use super::harness::{BLIND_LAMP, Folder, fixture, homing};

/// Runs against the simulator, and returns the state that was named.
fn named_state(folder: &Folder, options: &str, start: &str, seed: usize) -> (String, Vec<String>) {
    let run = folder.homing(&format!("run m.fsm --format json{options} -- homing simulate m.fsm --start {start} --seed {seed}")).exits(0).json();
    let inputs = run["trace"]
        .as_array()
        .unwrap()
        .iter()
        .map(|exchange| exchange["input"].as_str().unwrap().to_owned());
    (run["state"].as_str().unwrap().to_owned(), inputs.collect())
}

#[test]
fn the_named_state_is_the_one_that_the_system_is_in() {
    // The system has one more input, which tells the truth. Its seed makes the same run repeat.
    let states = ["idle", "calling", "ready", "resending", "draining", "closing"];
    let truth: String =
        states.map(|state| format!("{state} -- tell / {state} -> {state}\n")).concat();
    let system =
        format!("{}inputs tell\noutputs {}\n{truth}", fixture("link.fsm"), states.join(", "));
    let test = homing(&fixture("link.fsm"), "derive m.fsm --preset").stdout;
    let name = test.split(' ').nth(1).unwrap();
    let folder =
        Folder::with(&[("m.fsm", &(fixture("link.fsm") + &test)), ("system.fsm", &system)]);
    for (seed, start) in states.iter().cycle().take(18).enumerate() {
        let (state, inputs) = named_state(
            &folder,
            &if seed % 3 == 0 { format!(" --test {name}") } else { String::new() },
            start,
            seed,
        );
        let replay = folder.homing_with_input(
            &format!("simulate system.fsm --start {start} --seed {seed}"),
            &(inputs.join("\n") + "\ntell\n"),
        );
        assert_eq!(replay.exits(0).stdout.lines().last(), Some(state.as_str()));
    }
}

#[test]
fn goto_ends_in_the_state_asked_for() {
    let folder = Folder::with(&[("m.fsm", &fixture("theory/swaps.fsm"))]);
    for start in ["1", "2", "3", "4", "5"] {
        assert_eq!(named_state(&folder, " --goto 2", start, 0).0, "2");
    }
}

#[test]
fn it_works_where_the_test_is_too_large_to_write() {
    // Each answer may be either, and only chance merges states, so the runs fan out for long.
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = String::new();
    for (state, input) in (0..300).flat_map(|state| (0..3).map(move |input| (state, input))) {
        text.extend((0..6).map(|output| {
            format!("s{state} -- i{input} / o{output} -> s{}\n", random.usize(..300))
        }));
    }
    text.extend((0..300).map(|state| {
        format!("s{state} -- down / o0, o1, o2, o3, o4, o5 -> s{}\n", state * 9 / 10)
    }));
    let folder = Folder::with(&[("m.fsm", &text)]);
    folder
        .homing("derive m.fsm")
        .exits(2)
        .complains("too large to write out")
        .complains("homing run");
    folder.homing("derive m.fsm --format python").exits(0).prints("PAIRS");
    assert!(named_state(&folder, "", "s17", 1).1.len() > 5);
}

#[test]
fn any_name_crosses_the_wire() {
    let machine = "a -- \" two\\nlines\" / \"\" -> a\n\"b c\" -- \" two\\nlines\" / \"\\\"x\\\"\" -> \"b c\"\n";
    assert_eq!(
        named_state(&Folder::with(&[("m.fsm", machine)]), "", "a", 0),
        ("a".to_owned(), vec![" two\nlines".to_owned()])
    );
    let folder = Folder::with(&[("m.fsm", machine)]);
    folder
        .shell("homing run m.fsm -- homing simulate m.fsm --start 'b c'")
        .exits(0)
        .prints("=> \"b c\"");
}

#[test]
fn a_machine_that_is_not_homing_or_a_wrong_test_starts_no_adapter() {
    homing(BLIND_LAMP, "run m.fsm -- no-such-adapter").exits(1).prints("Not homing");
    let table3 = fixture("theory/paper-table3.fsm");
    homing(&table3, "run m.fsm --test table3 -- no-such-adapter").exits(1).complains("is wrong");
    homing(&table3, "run m.fsm --test table4 -- no-such-adapter")
        .exits(2)
        .complains("did you mean `table3`");
    homing(&table3, "run m.fsm -- no-such-adapter")
        .exits(2)
        .complains("cannot start no-such-adapter");
    homing(&table3, "run m.fsm --timeout 0 -- true").exits(2).complains("positive");
}

#[test]
fn the_simulator_refuses_what_the_machine_does_not_define() {
    let folder = Folder::with(&[("m.fsm", &fixture("theory/partial-trap.fsm"))]);
    assert_eq!(
        folder
            .homing_with_input("simulate m.fsm --start a", "x\r\n\nx\n")
            .exits(2)
            .complains("`b` does not define the input `x`")
            .stdout,
        "o\n"
    );
    folder.homing_with_input("simulate m.fsm", "push\n").exits(2).complains("no input `push`");
    folder.homing("simulate m.fsm --start q").exits(2).complains("no state `q`");
}

#[cfg(unix)]
#[test]
fn an_output_that_no_possible_state_gives_is_a_mismatch() {
    let folder = Folder::with(&[("m.fsm", "a -- x / 0 -> a\nb -- x / 1 -> b\noutputs 0, 1, 2\n")]);
    for answer in ["2", "unheard of"] {
        let run = folder
            .shell(&format!("homing run m.fsm --format json -- sh -c 'read x; echo {answer}'"))
            .exits(1)
            .json();
        let trace = json!([{"input": "x", "output": answer}]);
        assert_eq!(
            run,
            json!({"verdict": "invalid", "state": null, "trace": trace, "expected": ["0", "1"], "possible": ["a", "b"]})
        );
    }
    folder
        .shell("homing run m.fsm -- sh -c 'read x; echo 2'")
        .exits(1)
        .prints("x / 2\n")
        .prints("expected: 0, 1\n");
}

#[cfg(unix)]
#[test]
fn a_faulty_adapter_gets_a_clear_error_and_is_gone_afterwards() {
    let folder = Folder::with(&[("m.fsm", &fixture("paper.fsm"))]);
    for (adapter, timeout, complaint) in [
        ("exec sleep 600", "1", "no answer in 1s"),
        ("exit 7", "60", "exit status: 7"),
        ("exec sleep 600 >&-", "60", "closed its output"),
        ("exec yes o1", "60", "more than one line"),
        ("exec cat /dev/zero", "60", "over the limit"),
    ] {
        let script =
            format!("homing run m.fsm --timeout {timeout} -- sh -c 'echo $$ > pid; {adapter}'");
        folder.shell(&script).exits(2).complains("at input 1, `i1`").complains(complaint);
        folder.shell("kill -0 $(cat pid)").exits(1);
    }
}

#[cfg(unix)]
#[test]
fn a_surplus_line_is_noticed_however_late_it_comes() {
    // Read with each answer doubled, the run from `c` looks like the run from `a`.
    let machine = "a, b -- x / 0 -> b\nc -- x / 0 -> d\nd -- x / 1 -> d\n";
    let folder = Folder::with(&[("m.fsm", machine)]);
    for adapter in [
        "read x; echo 0; sleep 0.05; echo 0; read x; sleep 0.05; echo 1",
        "read x; echo 0; read x; echo 1; cat; echo bye",
        "read x; echo 0; read x; echo 1; cat; printf unfinished",
        "read x; echo 0; read x; echo 7; sleep 0.05; echo 1",
    ] {
        let run = folder.shell(&format!("homing run m.fsm -- sh -c '{adapter}'"));
        assert!(!run.exits(2).complains("more than one line").stdout.contains("=>"));
    }
    folder.shell("homing run m.fsm -- sh -c 'read x; echo 0; read x; echo 1'").prints("=> d");
}

/// Waits until the process in the file `pid` has ended. Nobody may reap it, as in a container.
#[cfg(unix)]
pub(super) const AWAIT_END: &str = "for try in $(seq 200); do \
    case $(ps -o stat= -p $(cat pid)) in ''|*Z*) exit 0;; esac; sleep 0.05; done; exit 1";

#[cfg(unix)]
#[test]
fn what_the_adapter_started_ends_with_it_also_on_a_signal() {
    let folder = Folder::with(&[("m.fsm", &fixture("paper.fsm"))]);
    let child = "(trap \"\" TERM; exec sleep 600) 2>&- & echo $! > pid";
    folder.shell(&format!("homing run m.fsm -- sh -c '{child}; homing simulate m.fsm'")).exits(0);
    folder.shell(AWAIT_END).exits(0);
    for signal in ["INT", "TERM"] {
        let adapter = format!("{child}; kill -{signal} $PPID; wait");
        folder.shell(&format!("homing run m.fsm --timeout 600 -- sh -c '{adapter}'")).exits(130);
        folder.shell(AWAIT_END).exits(0);
    }
}

#[test]
fn a_run_that_ends_in_a_dead_end_says_so() {
    let machine = "open, closed -- close / ok -> closed\n";
    let run = homing(machine, "run m.fsm -- homing simulate m.fsm").exits(0);
    assert!(run.complains("`closed`, a state with no way out").stdout.ends_with("=> closed\n"));
    let run = homing(machine, "run m.fsm --format json -- homing simulate m.fsm").json();
    assert_eq!(run["dead_end"], true);
    let run = homing(&fixture("paper.fsm"), "run m.fsm --format json -- homing simulate m.fsm");
    assert_eq!(run.json().get("dead_end"), None);
}

#[test]
fn what_is_to_be_avoided_is_never_done() {
    let machine = "a, b, closed -- close / ok -> closed\nclosed -- x / gone -> closed\n\
        a -- x / 0 -> b\nb -- x / 0 -> c\nc -- x / 1 -> a\nc -- close / ok -> closed\n";
    let folder = Folder::with(&[("m.fsm", machine)]);
    assert_eq!(named_state(&folder, "", "a", 0), ("closed".to_owned(), vec!["close".to_owned()]));
    for avoid in [" --avoid-input close", " --avoid-state closed"] {
        assert_eq!(named_state(&folder, avoid, "a", 0), ("c".to_owned(), vec!["x".to_owned(); 2]));
    }
    folder.homing("run m.fsm --avoid-input close --avoid-input x -- no-such-adapter").exits(1);
    folder
        .homing("run m.fsm --avoid-input x --test t -- true")
        .exits(2)
        .complains("cannot be used");
}

#[test]
fn a_test_that_identifies_names_the_start() {
    let machine = "a -- x / 0 -> c\nb, c -- x / 1 -> a\n\
        test which identify {\nt0 -- x / 0 => a\nt0 -- x / 1 => b, c\n}\n";
    let command = "run m.fsm --test which --format json -- homing simulate m.fsm --start";
    let run = homing(machine, &format!("{command} a")).exits(0).json();
    assert_eq!([&run["identified"], &run["state"]], [&json!(["a"]), &json!("c")]);
    let command = command.replace(" --format json", "");
    homing(machine, &format!("{command} c")).exits(0).prints("started in:\n=> b, c\n");
}

#[test]
fn the_simulator_goes_to_the_initial_state_on_its_reset_line() {
    let machine = "initial b\na -- x / 0 -> a\nb -- x / 1 -> a\na -- home / back -> b\n";
    let folder = Folder::with(&[("m.fsm", machine)]);
    let answers = |reset: &str| {
        let command = format!("simulate m.fsm --start a --reset {reset}");
        folder.homing_with_input(&command, &format!("x\n{reset}\n{reset}\nx\nx\n"))
    };
    assert_eq!(answers("again").exits(0).stdout, "0\nok\nok\n1\n0\n");
    assert_eq!(answers("home").exits(0).stdout, "0\nback\nok\n1\n0\n");
    answers("x").exits(2).complains("the input `x` is no reset");
}
