"""The package with a real binary, which `HOMING_BIN` names."""

import copy
import json
import subprocess
import time
from pathlib import Path

import pytest

import homing

FIXTURES = Path(__file__).parents[2] / "fixtures"
CASH_MACHINE = FIXTURES / "statecharts/cash-machine.mmd"
LAMP = """
off -- press / click -> on
on  -- press / click -> off
off -- look  / dark  -> off
on  -- look  / light -> on
"""


class CashMachine:
    limit = 3

    def __init__(self):
        self.state, self.tries = "idle", 0

    def __call__(self, sent):
        match self.state, sent.event:
            case "idle", "card":
                self.take_card()
            case "pin", "pin":
                return self.check(sent.holds("pinOk"))
            case "menu", "cancel":
                self.state = "idle"
                return "eject"

    def take_card(self):
        self.state, self.tries = "pin", 0

    def check(self, is_right):
        if is_right:
            self.state = "menu"
            return ["showMenu"]
        self.tries += 1
        return "retry" if self.tries < self.limit else self.swallow()

    def swallow(self):
        self.state = "idle"
        return "swallow"


class TakesAnyPin(CashMachine):
    def check(self, is_right):
        return super().check(True)


class AllowsFourTries(CashMachine):
    limit = 4


class Jams(CashMachine):
    def swallow(self):
        raise OSError("the slot\tis jammed\nfor good")


class Lamp:
    def __init__(self, is_on=False):
        self.is_on = is_on

    def __call__(self, sent):
        if sent == "look":
            return "light" if self.is_on else "dark"
        self.is_on = sent == "press" and not self.is_on
        return "click"


@pytest.fixture
def lamp(tmp_path):
    (tmp_path / "lamp.fsm").write_text(LAMP)
    return tmp_path / "lamp.fsm"


def failure_of(*arguments, **keywords):
    with pytest.raises(AssertionError) as caught:
        homing.conform(*arguments, **keywords)
    return caught.value


def inputs(failure):
    return [step["input"] for step in failure.result["trace"]]


def test_a_right_system_passes_with_a_proof():
    result = homing.conform(CASH_MACHINE, new_system=CashMachine, details=True)
    assert result["complete"] and result["resets"] > 0
    assert result["report"].startswith("pass: ")


@pytest.mark.parametrize("wrong, bad_pins, line", [(TakesAnyPin, 1, 7), (AllowsFourTries, 3, 8)])
def test_a_failure_is_shrunk_and_names_the_line(wrong, bad_pins, line):
    failure = failure_of(CASH_MACHINE, new_system=wrong)
    assert inputs(failure) == ["card"] + ["pin [!pinOk]"] * bad_pins
    assert f"cash-machine.mmd:{line}: " in str(failure)
    assert failure.__cause__ is None
    assert failure.result["reproduced"] == {"failed": 3, "runs": 3}


def test_an_exception_is_shrunk_and_is_the_cause():
    failure = failure_of(CASH_MACHINE, new_system=Jams)
    assert isinstance(failure.__cause__, OSError)
    assert "OSError: the slot is jammed" in str(failure)
    assert inputs(failure) + [failure.result["input"]] == ["card"] + ["pin [!pinOk]"] * 3


def test_a_suspect_is_in_the_report(lamp):
    class StaysOn(Lamp):
        def __call__(self, sent):
            return "click" if self.is_on and sent == "press" else super().__call__(sent)

    failure = failure_of(lamp, new_system=StaysOn)
    assert failure.result["suspects"][0]["line"] == 3
    assert "lamp.fsm:3" in str(failure).lower().partition("suspect")[2]


def test_an_exception_from_making_the_system_is_the_cause(lamp):
    assert isinstance(failure_of(lamp, new_system=lambda: 1 / 0).__cause__, ZeroDivisionError)


@pytest.mark.parametrize("output", [0, b"dark", ["dark", 1], {"dark"}])
def test_what_is_no_output_is_refused(lamp, output):
    assert isinstance(failure_of(lamp, lambda _: output).__cause__, TypeError)


def test_a_system_without_a_reset_is_homed_first(lamp):
    assert homing.conform(lamp, system=Lamp(is_on=True))["resets"] == 0
    assert failure_of(lamp, system=Lamp(is_on=True), start="off").result["result"] == "fail"


def test_a_reset_line_comes_as_an_input(lamp):
    assert homing.conform(lamp, Lamp(is_on=True), reset="unplug")["resets"] > 0


def test_home_returns_the_state(lamp):
    assert [homing.home(lamp, Lamp(is_on)) for is_on in (False, True)] == ["off", "on"]
    system = Lamp()
    assert homing.home(lamp, system, goto="on") == "on" and system.is_on


def test_home_says_why_it_cannot(lamp):
    with pytest.raises(homing.Failure, match=r"but it was `smoke`(.|\n)*lamp.fsm:4"):
        homing.home(lamp, lambda _: "smoke")
    with pytest.raises(homing.Failure, match="No such test"):
        homing.home(lamp, Lamp(), avoid_input=["look"])


def test_keywords_are_flags_and_silence_is_no_pass(lamp):
    failure = failure_of(lamp, new_system=Lamp, hide=["click", "dark", "light"], steps=None)
    assert failure.result["reason"] == "no-output"


def test_an_error_has_the_programs_message(lamp):
    assert "--stpes" in str(failure_of(lamp, Lamp(), stpes=1))
    assert "./-" in str(failure_of("-", Lamp()))
    lamp.write_text("off -- look")
    assert "lamp.fsm:1" in str(failure_of(lamp, Lamp()))


def test_it_takes_one_system_and_only_a_new_one_restarts(lamp):
    for keywords in [{}, {"system": Lamp(), "new_system": Lamp}, {"system": Lamp(), "restart": 1}]:
        with pytest.raises(TypeError):
            homing.conform(lamp, **keywords)


def test_a_late_answer_fails(lamp):
    assert "no answer in 1ms" in str(failure_of(lamp, lambda _: time.sleep(0.05), timeout=0.001))


def test_only_a_controlled_condition_can_be_asked():
    seen = {}

    def spy():
        system = CashMachine()
        return lambda sent: system(seen.setdefault(sent, copy.deepcopy(sent)))

    homing.conform(CASH_MACHINE, new_system=spy)
    holding = {name for name, sent in seen.items() if sent.holds("pinOk")}
    assert holding == {"pin [pinOk]"} and "card" in seen
    with pytest.raises(LookupError, match="pinOk"):
        seen["card"].holds("pinok")


def test_names_stay_text(tmp_path):
    names = ['"a"', " b ", "two\nlines", "é\u202e😀", "c [d]"]
    transitions = [{"source": "s", "input": [it], "output": it, "target": "s"} for it in names]
    machine = {"inputs": names, "outputs": names, "states": [{"name": "s"}]}
    (tmp_path / "m.json").write_text(json.dumps({**machine, "transitions": transitions}))
    assert homing.conform(tmp_path / "m.json", lambda sent: sent.event)["covered"] == len(names)


@pytest.mark.parametrize("wrong", [TakesAnyPin, Jams])
def test_a_failing_run_is_saved_and_replayed(tmp_path, wrong):
    saved = tmp_path / "runs/bug.json"
    homing.conform(CASH_MACHINE, new_system=CashMachine, save=saved)
    assert not saved.exists()
    failure = failure_of(CASH_MACHINE, new_system=wrong, save=saved)
    again = failure_of(CASH_MACHINE, new_system=wrong, replay=saved)
    assert inputs(again) == inputs(failure) and type(again.__cause__) is type(failure.__cause__)
    assert homing.conform(CASH_MACHINE, new_system=CashMachine, replay=saved)["result"] == "pass"


def test_an_interruption_passes_through_and_ends_the_program(lamp, monkeypatch):
    started, popen = [], subprocess.Popen

    def start(*arguments, **keywords):
        started.append(popen(*arguments, **keywords))
        return started[-1]

    def interrupted(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(subprocess, "Popen", start)
    with pytest.raises(KeyboardInterrupt):
        homing.conform(lamp, interrupted)
    assert started[0].returncode is not None
