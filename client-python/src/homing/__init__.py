"""Tests Python code against its state diagram.

The `homing` program, which is installed with this package, chooses each input and judges each
answer. This package only passes those between it and a callable.
"""

from ._commands import Failure, Pass, conform, home
from ._system import Input, Output, System

__all__ = ["Failure", "Input", "Output", "Pass", "System", "conform", "home"]
