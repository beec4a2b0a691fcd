"""Long work shows a spinner on a terminal, and stops on Ctrl-C."""

import os
import select
import signal
import subprocess

import pytest

pty = pytest.importorskip("pty")
termios = pytest.importorskip("termios")

PATIENCE_SECONDS = 60


def read_until(screen, text):
    shown = b""
    while text not in shown:
        assert select.select([screen], [], [], PATIENCE_SECONDS)[0], shown
        shown += os.read(screen, 4096)


@pytest.fixture
def spinning():
    """`pairs` with its spinner up. It reads standard input, so it works until that is closed."""
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    with subprocess.Popen(
        [os.environ["HOMING_BIN"], "pairs", "--summary", "-"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
        # A background job inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            read_until(screen, b"Reading")
            yield process
        finally:
            process.kill()
            os.close(screen)
            os.close(terminal)


def test_the_spinner_stays_out_of_the_result(spinning):
    machine = b"a -- x / 0 -> a\nb -- x / 1 -> b\n"
    plain = subprocess.run(spinning.args, input=machine, capture_output=True, check=True)
    assert plain.stdout != b"" and plain.stderr == b""
    assert spinning.communicate(machine, PATIENCE_SECONDS)[0] == plain.stdout
    assert spinning.returncode == 0


def test_ctrl_c_stops_the_work(spinning):
    spinning.send_signal(signal.SIGINT)
    assert spinning.wait(PATIENCE_SECONDS) == -signal.SIGINT
