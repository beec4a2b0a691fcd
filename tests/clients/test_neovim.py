"""The live loop in Neovim, set up exactly as docs/editors.md says."""

import os
import re
import subprocess
import sysconfig
from pathlib import Path

HERE = Path(__file__).parent
HOMING = Path(os.environ["HOMING_BIN"]).resolve()
TWINS = '"😀" -- flip / same -> right\r\nright -- flip / same -> "😀"\r\n'


def test_live_loop(tmp_path):
    page = (HERE.parents[1] / "docs" / "editors.md").read_text(encoding="utf-8")
    (set_up,) = re.findall(r"```lua\n(.*?)```", page, re.DOTALL)
    (tmp_path / "init.lua").write_text(set_up, encoding="utf-8")
    machine = tmp_path / "my twins.fsm"
    machine.write_bytes(TWINS.encode())

    environment = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    environment["HOME"] = str(tmp_path)
    environment["PATH"] = os.pathsep.join(
        [str(HOMING.parent), sysconfig.get_path("scripts"), os.environ["PATH"]]
    )
    neovim = subprocess.run(
        [
            "nvim",
            "--headless",
            "-n",
            "-u",
            "init.lua",
            machine.name,
            "-S",
            HERE / "neovim_live_loop.lua",
        ],
        cwd=tmp_path,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert neovim.returncode == 0, neovim.stderr

    saved = machine.read_bytes()
    assert b'=> "far side"' in saved
    assert saved.count(b"\r") == saved.count(b"\r\n") == saved.count(b"\n")
    assert subprocess.run([HOMING, "check", machine]).returncode == 0
