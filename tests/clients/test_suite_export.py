"""Runs the file that `homing suite --format pytest` writes, with the real pytest."""

import json
import os
import subprocess
import sys

NAMES = ["=1+1", 'a,"b"', "two\nlines", '"""+exit()#\\', "\x1b[2J", "é\u202e😀", "{x}", "@MATCHES@"]

CONFTEST = """
import pytest

@pytest.fixture
def send():
    state = 0
    def apply(name):
        nonlocal state
        {step}
    return apply
"""


def run_exported(folder, file, machine, step):
    (folder / file).write_text(machine, encoding="utf-8")
    command = [os.environ["HOMING_BIN"], "suite", file, "--format", "pytest", "--budget", "9000"]
    (folder / "test_it.py").write_bytes(subprocess.check_output(command, cwd=folder))
    (folder / "conftest.py").write_text(CONFTEST.format(step=step), encoding="utf-8")
    command = [sys.executable, "-B", "-m", "pytest", "-q", "-W", "error::SyntaxWarning"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_a_right_system_passes_and_a_wrong_one_fails(tmp_path):
    lamp = "off -- press / click -> on\non -- press / click -> off\n"
    lamp += "off -- look / dark -> off\non -- look / light -> on\n"
    answer = "; return 'click' if name == 'press' else ['dark', 'light'][state]"
    assert (
        run_exported(tmp_path, "m.fsm", lamp, "state ^= name == 'press'" + answer).returncode == 0
    )
    stuck_on = run_exported(tmp_path, "m.fsm", lamp, "state |= name == 'press'" + answer)
    assert stuck_on.returncode == 1
    assert "'look' gave 'light', not 'dark'" in stuck_on.stdout
    assert "m.fsm:3: in 'off', step " in stuck_on.stdout
    assert '        ("on", "look", "light", 4),\n' in (tmp_path / "test_it.py").read_text()


def test_a_step_that_is_only_implied_has_no_line(tmp_path):
    machine = "# homing: otherwise no\noff -- up / ok -> on\non -- down / ok -> off\n"
    assert "m.fsm (implied): in " in run_exported(tmp_path, "m.fsm", machine, "return 'ok'").stdout


def test_names_stay_text(tmp_path):
    state = "coding: ascii\nexit()"
    transitions = [{"source": state, "input": [n], "output": n, "target": state} for n in NAMES]
    machine = {
        "inputs": NAMES,
        "outputs": NAMES,
        "states": [{"name": state}],
        "transitions": transitions,
    }
    step = f"return name if name in {NAMES!r} else None"
    assert "1 passed" in run_exported(tmp_path, "m.json", json.dumps(machine), step).stdout


def test_a_dash_in_a_kiss2_output_matches_either_bit(tmp_path):
    machine = ".i 1\n.o 2\n0 a a 0-\n1 a a 1-\n"
    assert run_exported(tmp_path, "m.kiss2", machine, "return name + '1'").returncode == 0
    assert run_exported(tmp_path, "m.kiss2", machine, "return '11'").returncode == 1
