//! Strategies are compiled as exported tests are, and run against `homing simulate` as well.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};

use super::export::{C, Language, PYTHON, RUST, check_homing_tests};
use crate::cli::harness::{BINARY, Folder, fixture, homing};

/// The benchmarks' dense family: 4 inputs and 2 outputs, which are both possible 70 % of the time.
fn dense(states: usize) -> String {
    let (mut random, mut text) = (fastrand::Rng::with_seed(1), String::new());
    for (state, input) in (0..states).flat_map(|state| (0..4).map(move |input| (state, input))) {
        let outputs = if random.f64() < 0.7 { vec![0, 1] } else { vec![random.usize(..2)] };
        text.extend(outputs.into_iter().map(|output| {
            format!("s{state} -- i{input} / o{output} -> s{}\n", random.usize(..states))
        }));
    }
    text
}

#[test]
fn python_names_the_true_state() {
    check_language(&PYTHON);
}

#[test]
fn rust_names_the_true_state() {
    check_language(&RUST);
}

#[test]
fn c_names_the_true_state() {
    check_language(&C);
}

fn check_language(language: &Language) {
    check_homing_tests(language, " --strategy");
    let program = run_against_simulator(language, &dense(1_000), "", None);
    assert!(program.len() <= 4 * 1_000 * 1_000 + 200 * 1_000);
    // The one input that is of use has an entry of two digits.
    let idle: String = (0..20).map(|input| format!("* -- idle{input} / o -> s0\n")).collect();
    let ring = (0..9).map(|at| format!("s{at} -- x / o{} -> s{}\n", at / 8, (at + 1) % 9));
    let avoided: String = (0..20).map(|input| format!(" --avoid-input idle{input}")).collect();
    let machine = idle + &ring.collect::<String>();
    run_against_simulator(language, &machine, &format!(" --goto s4{avoided}"), Some("s4"));
}

/// Returns the program, once it has named the simulator's state within its bound, in several runs.
fn run_against_simulator(
    language: &Language,
    machine: &str,
    options: &str,
    goal: Option<&str>,
) -> String {
    let folder = Folder::with(&[("m.fsm", machine), language.driver]);
    let command = format!("derive m.fsm --strategy --format {}{options}", language.format);
    let program = folder.homing(&command).exits(0).stdout;
    let bound = program.split_once("needs at most ").unwrap().1.split(' ').next().unwrap();
    let bound: usize = bound.parse().unwrap();
    folder.write(language.test_file, &program);
    folder.shell(language.build).exits(0);

    let mut driver = Talk::with(folder.command("sh").args(["-c", language.run]));
    for seed in 0..8 {
        let (start, seed) = (format!("s{seed}"), seed.to_string());
        let arguments = ["simulate", "m.fsm", "--start", &start, "--seed", &seed];
        let mut simulator = Talk::with(folder.command(BINARY).args(arguments));
        let (mut state, mut inputs, mut line) = (start, 0, driver.ask("start"));
        while let Some(input) = line.strip_prefix("send ").map(unhex) {
            let output = simulator.ask(&input);
            // The machine is observable, so its one line with this start and answer tells the state.
            let taken = format!("{state} -- {input} / {output} -> ");
            state = machine.lines().find_map(|it| it.strip_prefix(&taken)).unwrap().to_owned();
            line = driver.ask(&output.bytes().map(|it| format!("{it:02x}")).collect::<String>());
            inputs += 1;
            assert!(inputs <= bound);
        }
        assert_eq!(unhex(line.strip_prefix("state ").unwrap()), state);
        assert_eq!(goal.unwrap_or(&state), state);
        simulator.end();
    }
    driver.end();
    program
}

fn unhex(digits: &str) -> String {
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    String::from_utf8((0..digits.len()).step_by(2).map(byte).collect()).unwrap()
}

/// A process that answers each line with one.
struct Talk(Child);

impl Talk {
    fn with(command: &mut std::process::Command) -> Self {
        Talk(command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap())
    }

    fn ask(&mut self, line: &str) -> String {
        writeln!(self.0.stdin.as_mut().unwrap(), "{line}").unwrap();
        BufReader::new(self.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap()
    }

    fn end(mut self) {
        assert!(self.0.wait().unwrap().success());
    }
}

#[test]
fn its_size_is_quadratic() {
    for (states, format) in
        [30, 100].into_iter().flat_map(|it| ["python", "rust", "c"].map(|format| (it, format)))
    {
        let program = homing(&dense(states), &format!("derive m.fsm --strategy --format {format}"));
        assert!(program.exits(0).stdout.len() <= 4 * states * states + 200 * states);
    }
}

#[test]
fn it_warns_of_dead_ends_and_says_why_there_is_none() {
    let derive = |machine: &str, options: &str| {
        homing(machine, &format!("derive m.fsm --strategy --format python{options}"))
    };
    derive(&fixture("session.fsm"), "").exits(0).prints("may leave the system in `closed`");
    derive(&fixture("theory/partial-trap.fsm"), "").exits(1);
    derive(&fixture("theory/partial-trap.fsm"), " a b").exits(2).complains("no table of pairs");
    derive(&fixture("paper.fsm"), " --preset").exits(2).complains("--preset");
    homing(&fixture("paper.fsm"), "derive m.fsm --strategy --format dot")
        .exits(2)
        .complains("python, rust or c");
}
