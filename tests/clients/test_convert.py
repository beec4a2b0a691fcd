"""What `homing convert --to dot` writes is drawn by Graphviz and loaded by AALpy."""

import json
import os
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from aalpy.utils import load_automaton_from_file

FIXTURES = Path(__file__).parents[2] / "fixtures"
ODD_NAMES = [
    "", " padded ", "a/b", "a / b", "__start0", "node", "0x", "back\\", "\\N", 'say "hi"',
    "<b>x</b>", "&amp;", "a->b", "two\nlines", "nul\0", "\u202eright", "é😀",
]  # fmt: skip


def run(command, text=None):
    done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=True)
    assert done.stderr == ""
    return done.stdout


def convert(path, to):
    return run([os.environ["HOMING_BIN"], "convert", path, "--to", to])


def transitions_of(path):
    rows = json.loads(convert(path, "json"))["transitions"]
    return {(row["source"], row["input"][0], row["output"], row["target"]) for row in rows}


def load(path, kind, folder):
    dot = folder / "machine.dot"
    dot.write_text(convert(path, "dot"), encoding="utf-8")
    return load_automaton_from_file(dot, kind)


def test_aalpy_runs_a_mealy_machine(tmp_path):
    door = load(FIXTURES / "formats/door.csv", "mealy", tmp_path)
    assert door.initial_state.state_id == "shut"
    assert door.execute_sequence(door.initial_state, ["push", "push", "pull", "pull"]) == [
        "click", "quiet", "quiet", "click",
    ]  # fmt: skip


@pytest.mark.parametrize("name", ["paper.fsm", "link.fsm"])
def test_aalpy_loads_every_transition_of_a_nondeterministic_machine(name, tmp_path):
    machine = load(FIXTURES / name, "onfsm", tmp_path)
    loaded = {
        (state.state_id, str(sent), str(output), target.state_id)
        for state in machine.states
        for sent, answers in state.transitions.items()
        for output, target in answers
    }
    assert loaded == transitions_of(FIXTURES / name)


def test_aalpy_loads_isolated_states_unused_names_and_no_initial_state(tmp_path):
    path = tmp_path / "sparse.fsm"
    path.write_text(
        'states a, alone\ninputs x, label\noutputs "ACK(1, 2)", z\na -- x / "ACK(1, 2)" -> a\n'
    )
    machine = load(path, "mealy", tmp_path)
    assert {state.state_id: state.output_fun for state in machine.states} == {
        "a": {"x": "ACK(1, 2)"},
        "alone": {},
    }


def test_graphviz_draws_any_name_as_text(tmp_path):
    path = tmp_path / "odd.fsm"
    quoted = [json.dumps(name) for name in ODD_NAMES]
    path.write_text("".join(f"{name} -- {name} / {name} -> {name}\n" for name in quoted))
    dot = convert(path, "dot")

    svg = ElementTree.fromstring(run(["dot", "-Tsvg"], dot))
    drawn = {text.text for text in svg.iter("{http://www.w3.org/2000/svg}text")}
    for name in ["__start0", "node", "0x", "back\\", "\\N", 'say "hi"', "<b>x</b>", "&amp;", "é😀"]:
        assert name in drawn
        assert {f"{name}/{name}", f"{name} / {name}"} & drawn

    # Graphviz writes the graph out again in its own way, with the start marker as one more node.
    rewritten = tmp_path / "rewritten.dot"
    rewritten.write_text(run(["dot", "-Tcanon"], dot), encoding="utf-8")
    assert transitions_of(rewritten) == {(name,) * 4 for name in ODD_NAMES}
