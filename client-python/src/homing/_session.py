"""One run of the `homing` program, whose `--stdio` requests a system in this process answers."""

import json
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, Any

from ._binary import binary
from ._system import Input, System, checked_output

Json = dict[str, Any]

# An exception's text goes into a line of the report. The cause has all of it.
_MAX_DESCRIPTION = 300


@dataclass
class Ending:
    status: int
    result: Json
    """Empty if the program gave none, as for a machine with an error."""
    messages: str
    """Its standard error."""
    raised: dict[str, Exception]
    """The system's last exception of each description, the latest last."""


class _Responder:
    def __init__(self, new_system: Callable[[], System]) -> None:
        self._new_system = new_system
        self.raised: dict[str, Exception] = {}

    def reply(self, request: Json) -> Json:
        try:
            if request["request"] == "start":
                self._controlled: list[str] = request["controlled"]
                self._system = self._new_system()
                return {}
            sent = Input(
                request["input"], request["event"], request["conditions"], self._controlled
            )
            return {"output": checked_output(self._system(sent))}
        except Exception as exception:
            description = _describe(exception)
            self.raised.pop(description, None)
            self.raised[description] = exception
            return {"error": description}


def run(arguments: Sequence[str], new_system: Callable[[], System]) -> Ending:
    responder = _Responder(new_system)
    pipe = subprocess.PIPE
    # A pipe that nobody reads would block the program once it was full.
    with tempfile.TemporaryFile() as stderr:
        process = subprocess.Popen([binary(), *arguments], stdin=pipe, stdout=pipe, stderr=stderr)
        assert process.stdin and process.stdout
        try:
            result = _serve(process.stdout, process.stdin, responder)
            status = process.wait()
        finally:
            # It is still running only after Ctrl-C, `pytest.skip` and the like.
            process.kill()
            process.wait()
            process.stdout.close()
            with suppress(OSError):
                process.stdin.close()
        stderr.seek(0)
        return Ending(status, result, stderr.read().decode(errors="replace"), responder.raised)


def _serve(requests: IO[bytes], replies: IO[bytes], responder: _Responder) -> Json:
    """Replies to each request, and returns the result that follows them."""
    result: Json = {}
    for line in requests:
        message = json.loads(line)
        if "request" in message:
            reply = json.dumps(responder.reply(message), ensure_ascii=False)
            # If the program has gone, its status and its messages say why.
            with suppress(OSError):
                replies.write(reply.encode(errors="replace") + b"\n")
                replies.flush()
        elif "report" in message:
            result = message
    return result


def _describe(exception: Exception) -> str:
    """A line that the program has no need to escape, so that it can be found in the report."""
    first_line = str(exception).partition("\n")[0][:_MAX_DESCRIPTION]
    text = "".join(it if it.isprintable() else " " for it in first_line).strip()
    return f"{type(exception).__name__}: {text}" if text else type(exception).__name__
