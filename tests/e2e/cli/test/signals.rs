//! Signals during a live test. The adapter sends them, so that each comes at a known point.

use crate::cli::harness::{Finished, Folder};
use crate::cli::run::AWAIT_END;

/// Runs a test of at least two inputs. `launcher` stands before the command.
fn test_with(launcher: &str, timeout: u32, adapter: &str) -> (Folder, Finished) {
    let machine = "a -- x / ok -> a\na -- y / ok -> a\n";
    let folder = Folder::with(&[("m.fsm", machine), ("adapter.sh", adapter)]);
    let run = folder.shell(&format!(
        "{launcher} homing test m.fsm --timeout {timeout} --format json -- sh adapter.sh"
    ));
    (folder, run)
}

#[test]
fn a_slow_adapter_that_hangs_is_ended_without_the_usual_patience() {
    // With the usual patience of 1 + 2 × 2 seconds, it would get to say that it is still there.
    let adapter = "echo $$ > pid; read x; sleep 2; echo ok; read x; kill -TERM $PPID; \
        sleep 4; touch outlived; sleep 600";
    let (folder, run) = test_with("", 600, adapter);
    assert_eq!(run.exits(3).json()["reason"], "interrupted");
    folder.shell(AWAIT_END).exits(0);
    assert!(!folder.path("outlived").exists());
}

#[test]
fn sigquit_ends_the_adapter_too() {
    let (folder, run) = test_with("", 600, "echo $$ > pid; kill -QUIT $PPID; exec sleep 600 2>&-");
    assert_eq!(run.exits(131).stdout, "");
    folder.shell(AWAIT_END).exits(0);
}

#[test]
fn a_hangup_interrupts_unless_it_was_ignored() {
    let adapter = "read x; kill -HUP $PPID; sleep 0.2; echo ok; exec homing simulate m.fsm";
    test_with("nohup", 600, adapter).1.exits(0);
    // These tests may themselves run under `nohup`, which no shell can undo.
    let is_ignored = Folder::with(&[]).shell("sh -c 'kill -HUP $$'; exit $?").status == 0;
    test_with("", 600, adapter).1.exits(if is_ignored { 0 } else { 3 });
}

#[test]
fn time_spent_suspended_is_not_the_adapters() {
    let adapter = "read x; kill -STOP $PPID; sleep 2.5; kill -CONT $PPID; sleep 0.1; echo ok; \
        exec homing simulate m.fsm";
    test_with("", 2, adapter).1.exits(0);
}

#[test]
fn a_signal_that_reaches_the_adapter_too_is_still_an_interruption() {
    for ending in [
        "kill -TERM $PPID $$",
        "(sleep 0.1; kill -TERM $PPID) >&- & kill -TERM $$",
        "kill -TERM $PPID; sleep 0.05; kill -TERM $PPID; exit 0",
        "kill -TERM $PPID; sleep 0.05; echo connection-lost",
    ] {
        let (_, run) = test_with("", 600, &format!("read x; echo ok; read x; {ending}"));
        assert_eq!(run.exits(3).json()["reason"], "interrupted", "{ending}");
    }
    test_with("", 600, "read x; kill -TERM $$").1.exits(2).complains("the adapter ended");
}
