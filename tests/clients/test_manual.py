"""Runs the manual's examples of testing code against a diagram, as the pages have them.

Each must fail with the words that its page shows, and pass once it is mended as the page says.
"""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def code_blocks(page, heading):
    """The code blocks of a section, by their language."""
    text = (ROOT / page).read_text(encoding="utf-8")
    section = text.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return dict(re.findall(r"```(\w+)\n(.*?)```", section, re.DOTALL))


def fails_until_mended(command, program, code, report, mend):
    def run(text):
        program.write_text(text, encoding="utf-8")
        return subprocess.run(command, cwd=program.parent, capture_output=True, text=True)

    wrong = run(code)
    assert wrong.returncode == 1 and report.strip() in wrong.stdout, wrong
    right = run(code.replace(*mend))
    assert right.returncode == 0, right


def test_the_readme_catches_a_bug_in_a_python_class(tmp_path):
    blocks = code_blocks("README.md", "Test code against its diagram")
    (tmp_path / "shop.mmd").write_text(blocks["mermaid"])
    fails_until_mended(
        [sys.executable, "-B", "-m", "pytest"],
        tmp_path / "test_shop.py",
        blocks["python"],
        blocks["text"],
        mend=(':  # and sent.holds("funds")', ' and sent.holds("funds"):'),
    )


def test_the_manual_catches_a_bug_in_an_xstate_machine(tmp_path):
    blocks = code_blocks("docs/observing.md", "An XState machine")
    (tmp_path / "door.mmd").write_text(blocks["mermaid"])
    (tmp_path / "node_modules").symlink_to(ROOT / "tests/diagrams/node_modules")
    fails_until_mended(
        [os.environ["HOMING_BIN"], *shlex.split(blocks["sh"])[1:]],
        tmp_path / "door.mjs",
        blocks["js"],
        blocks["text"],
        mend=(" lock: { target", ' lock: { guard: "hasKey", target'),
    )
