"""A process that solves the records on its standard input, one a line, and ends when that input does."""

import json
import os
import queue
import select
import signal
import sys
import threading
from collections.abc import Iterable
from typing import Any

import symsos
from symsos.cli.process import BAD_INPUT, INTERNAL_ERROR, internal_error, prepare_process
from symsos.cli.records import function_name, keywords
from symsos.errors import InputError
from symsos.syntax import doubts
from symsos.syntax.vocabulary import Vocabulary


def answer(record: dict[str, Any]) -> dict[str, Any]:
    try:
        with doubts.collected():  # the result has them
            task = record.get("task") or _implied_task(record)
            result = getattr(symsos, function_name(record, task))(**keywords(record, task))
        text = result.certificate and result.certificate.to_json()
        return {"result": {"task": task} | result.to_dict(), "certificate": text}
    except InputError as error:
        return {"result": {"status": "error", "reason": str(error)}, "code": BAD_INPUT}
    except Exception as error:
        return {"result": {"status": "error", "reason": internal_error(error)}, "code": INTERNAL_ERROR}


def _implied_task(record: dict[str, Any]) -> str:
    if "unknowns" in record or "require" in record:
        return "solve"
    text = record.get("polynomial")
    has_relation = isinstance(text, str) and any(
        token.kind in ("<", "<=", "=", "!=", ">=", ">", "in") for token in Vocabulary().tokens(text)
    )
    return "prove" if has_relation else "bound"


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the command decides what an interrupt means
    prepare_process()
    answers = os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(2, 1)  # solvers written in C print to standard output
    for request in _requests_without_thread() if sys.platform == "linux" else _requests_by_thread():
        print(json.dumps(answer(json.loads(request))), file=answers, flush=True)


def _requests_without_thread() -> Iterable[bytes]:
    """A process with a second thread could not fork, so a signal tells us that the input has ended."""
    import fcntl

    def end_if_abandoned(*_: object) -> None:
        hangup = select.poll()
        hangup.register(0, select.POLLHUP)
        if hangup.poll(0):
            os._exit(0)  # nobody waits for the answer any more

    signal.signal(signal.SIGIO, end_if_abandoned)
    fcntl.fcntl(0, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(0, fcntl.F_SETFL, fcntl.fcntl(0, fcntl.F_GETFL) | os.O_ASYNC)
    end_if_abandoned()
    return sys.stdin.buffer  # as bytes, so that the console's encoding plays no part


def _requests_by_thread() -> Iterable[bytes]:
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        for line in sys.stdin.buffer:
            requests.put(line)
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    return iter(requests.get, None)


if __name__ == "__main__":
    main()
