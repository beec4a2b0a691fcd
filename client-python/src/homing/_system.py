"""What a system under test is given, and what it returns."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence


class Input(str):
    """An input's name, such as `pay [funds, !frozen]`."""

    event: str
    """The name without its conditions, such as `pay`."""
    conditions: Mapping[str, bool]
    """Each controlled condition that this event can ask, and whether it is to hold."""
    _controlled: Collection[str]

    def __new__(
        cls,
        name: str,
        event: str | None = None,
        conditions: Mapping[str, bool] | None = None,
        controlled: Collection[str] = (),
    ) -> Input:
        self = super().__new__(cls, name)
        self.event = name if event is None else event
        self.conditions = conditions or {}
        self._controlled = controlled
        return self

    def holds(self, condition: str) -> bool:
        """Whether a condition is to hold. One that only other events ask does not.

        Raises a `LookupError` if the test does not control it. Otherwise a misspelt name or a
        forgotten `control` would leave a guard untested.
        """
        if condition not in self.conditions and condition not in self._controlled:
            raise LookupError(
                f"the test does not control {condition!r}, only {list(self._controlled)};"
                " it must be a guard's condition, and match the option `control`"
            )
        return self.conditions.get(condition, False)


Output = str | Sequence[str] | None
"""An output's name, the actions of a step in order, or `None` for the silent output `-`."""

System = Callable[[Input], Output]
"""Applies an input, and returns what came of it."""


def checked_output(output: object) -> Output:
    """What a system returned, if it is an output."""
    if output is None or isinstance(output, str):
        return output
    if isinstance(output, Sequence) and all(isinstance(action, str) for action in output):
        return list(output)
    raise TypeError(f"a system returns a str, a list of str or None, not {output!r}")
