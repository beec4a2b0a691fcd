"""`homing test` and `homing run`, as functions."""

import json
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TypedDict, cast

from ._session import Ending, Json, run
from ._system import System

# Has pytest leave this module's frames out of a traceback.
__tracebackhide__ = True

File = str | os.PathLike[str]


class Pass(TypedDict):
    """The JSON of a `homing test` that passed."""

    result: str
    complete: bool
    """Whether the pass is a proof."""
    inputs: int
    resets: int
    covered: int
    transitions: int
    missed: list[dict[str, str]]
    report: str
    """All of it in words."""


class Failure(AssertionError):
    """Anything but a pass. Its text is the report, and its cause what the system raised."""

    __module__ = "homing"  # The name that a traceback shows.

    result: Json
    """The command's JSON. It is empty if there is none, as for a machine with an error."""


def conform(
    machine: File,
    system: System | None = None,
    *,
    new_system: Callable[[], System] | None = None,
    save: File | None = None,
    **flags: object,
) -> Pass:
    """Tests a system against the machine in a file, and raises a `Failure` unless it passes.

    Give `new_system` if you can: it is called for each reset, so a failure is shrunk. A `system` is
    tested from whatever state it is in. A failing run is written to the file `save`, for `replay`.
    Other keywords are the flags of `homing test`, as in `min_coverage=90` or `hide=["log*"]`.
    """
    if new_system is not None and system is None:
        flags.setdefault("restart", flags.get("reset") is None)
        ending = run(_arguments("test", machine, flags), new_system)
    elif system is not None and new_system is None:
        if flags.get("restart"):
            raise TypeError("only a `new_system` can be started again")
        ending = run(_arguments("test", machine, flags), lambda: system)
    else:
        raise TypeError("give either `system` or `new_system`")
    if save is not None and "trace" in ending.result:
        Path(save).parent.mkdir(parents=True, exist_ok=True)
        Path(save).write_text(json.dumps(ending.result) + "\n", encoding="utf-8")
    return cast(Pass, _result(ending, has_passed=ending.status == 0))


def home(machine: File, system: System, **flags: object) -> str:
    """Applies inputs until the system's state is known, and returns it, or raises a `Failure`.

    Keywords are the flags of `homing run`, as in `goto="idle"`.
    """
    ending = run(_arguments("run", machine, flags), lambda: system)
    is_homed = ending.status == 0 and ending.result.get("state") is not None
    return cast(str, _result(ending, has_passed=is_homed)["state"])


def _arguments(command: str, machine: File, flags: Mapping[str, object]) -> list[str]:
    path = os.fspath(machine)
    path = os.path.join(os.curdir, path) if path.startswith("-") else path
    return [command, path, "--stdio", *_spell(flags)]


def _spell(flags: Mapping[str, object]) -> Iterator[str]:
    for keyword, given in flags.items():
        flag = "--" + keyword.replace("_", "-")
        for value in given if isinstance(given, list | tuple | set | frozenset) else [given]:
            if value is True:
                yield flag
            elif value is not None and value is not False:
                yield f"{flag}={value}"


def _result(ending: Ending, *, has_passed: bool) -> Json:
    if has_passed:
        sys.stderr.write(ending.messages)
        return ending.result
    report = f"{ending.result.get('report', '')}\n{ending.messages}".strip()
    failure = Failure(report or f"the homing program ended with status {ending.status}")
    failure.result = ending.result
    # Runs that were tried while shrinking may have raised other exceptions than the reported one.
    reported = (it for text, it in reversed(ending.raised.items()) if text in report)
    raise failure from next(reported, None)
