import signal
import threading

import pytest
from hypothesis import settings

from symsos.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

# A job in the background ignores Ctrl-C, and so would the commands that tests send it to. A handler is not inherited.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, lambda *_: None)


@pytest.fixture(autouse=True)
def without_tracebacks(monkeypatch):
    monkeypatch.delenv("SYMSOS_TRACEBACK", raising=False)


@pytest.fixture(scope="module")
def in_this_process():
    """For many small problems, each of which costs less than a fork."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SYMSOS_IN_PROCESS", "1")
        yield


@pytest.fixture
def patch_solver(monkeypatch):
    """As `monkeypatch.setattr`, for code that a search runs. It then runs here: the server's child sees no patch."""
    monkeypatch.setenv("SYMSOS_IN_PROCESS", "1")
    return monkeypatch.setattr


@pytest.fixture
def beside_a_thread():
    """So that calls go to the server."""
    done = threading.Event()
    thread = threading.Thread(target=done.wait)
    thread.start()
    yield
    done.set()
    thread.join()


@pytest.fixture
def cli(capsys):
    """Runs a command in this process, and returns its exit code, output and errors."""

    def run(*arguments):
        try:
            code = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run
