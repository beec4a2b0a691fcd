"""Finds the `homing` program."""

import os
from functools import cache
from importlib import metadata
from pathlib import Path

_FILE_NAME = "homing.exe" if os.name == "nt" else "homing"


def binary() -> str:
    """The program that `HOMING_BIN` names, or else the one that came with this package."""
    return os.environ.get("HOMING_BIN") or _installed()


@cache
def _installed() -> str:
    # The PATH may have another version, or lack the environment that pytest runs in.
    distributions = metadata.distributions(name="homing")
    files = (file for distribution in distributions for file in distribution.files or ())
    places = [Path(file.locate()) for file in files if file.name == _FILE_NAME]
    # `pip install --target` puts it here, and records another place.
    places.append(Path(__file__).parent.parent / "bin" / _FILE_NAME)
    for place in places:
        if place.is_file():
            return str(place)
    raise FileNotFoundError("this package lacks its program; install it again, or set HOMING_BIN")
