"""Prints the steps that a stateful test takes with Hypothesis's defaults, if no answer is wrong.

The arguments are a seed, and then each event with its conditions, as in `e1 c0 c2`.
An event is a rule, and each of its conditions is a Boolean that Hypothesis draws.
"""

import sys
from collections.abc import Callable

from hypothesis import seed, settings, strategies
from hypothesis.stateful import RuleBasedStateMachine, rule, run_state_machine_as_test


class Recorder(RuleBasedStateMachine):
    """Hypothesis makes a new one for each example, which stands for a reset."""

    def __init__(self) -> None:
        super().__init__()
        print("reset")


def rule_for(event: str, conditions: list[str]) -> Callable[..., None]:
    def send(self: Recorder, values: tuple[bool, ...]) -> None:
        setting = zip(conditions, values, strict=True)
        shown = [name if holds else f"!{name}" for name, holds in setting]
        print(f"{event} [{', '.join(shown)}]")

    send.__name__ = event
    return rule(values=strategies.tuples(*(strategies.booleans() for _ in conditions)))(send)


def main() -> None:
    signatures = [argument.split() for argument in sys.argv[2:]]
    rules = {event: rule_for(event, conditions) for event, *conditions in signatures}
    machine = seed(int(sys.argv[1]))(type("Machine", (Recorder,), rules))
    # The profile is named, since Hypothesis takes another one where it finds itself in CI.
    run_state_machine_as_test(machine, settings=settings.get_profile("default"))


if __name__ == "__main__":
    main()
