"""symsos as a guest: in programs with threads, forks, signals and closed descriptors."""

import os
import resource
import signal
import subprocess
import sys
import textwrap
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import psutil
import pytest
import supervised_work as work
from support import ROOT

import symsos
from symsos.runtime import progress, threads
from symsos.runtime.supervision import supervised

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux runs the work in a child process")

START = """
import os, sys, threading, time
import symsos
from symsos.runtime.supervision import supervised

def refuse_unsafe_forks(event, _):
    if event == "os.fork" and len(os.listdir("/proc/self/task")) > 1 and guarded:
        os._exit(99)

guarded = True
sys.addaudithook(refuse_unsafe_forks)
"""
A_THREAD = "threading.Thread(target=time.sleep, args=[600], daemon=True).start()\n"


def host(*parts, blas=1, **options):
    environment = os.environ | {"OPENBLAS_NUM_THREADS": str(blas)}
    script = f"import sys; sys.path.append({str(ROOT / 'tests')!r})\n" + "".join(map(textwrap.dedent, [START, *parts]))
    return subprocess.Popen([sys.executable, "-c", script], env=environment, text=True, **options)


def finishes(*parts, blas=1):
    with host(*parts, blas=blas) as process:
        try:
            return process.wait(120) == 0
        finally:
            process.kill()


def wait_until_gone(*pids):
    for _ in range(6000):
        try:
            pids = [pid for pid in pids if psutil.pid_exists(pid) and psutil.Process(pid).status() != "zombie"]
        except psutil.NoSuchProcess:
            continue
        if not pids:
            return
        time.sleep(0.01)
    pytest.fail("a process is still running")


def server():
    return supervised(work.parent, 60, 60).value


def test_a_host_with_one_thread_forks_and_keeps_one_thread():
    assert finishes("""
        for descriptor in (0, 1, 2):
            os.close(descriptor)
        for _ in range(3):
            assert symsos.prove("x^2 + y^2 >= x*y").status == "proved"
        assert supervised(lambda _: os.getppid(), 60, 60).value == os.getpid()
        assert len(os.listdir("/proc/self/task")) == 1
    """)


def test_our_own_process_forks_whatever_threads_blas_has():
    script = """
        from symsos.cli.process import prepare_process
        from symsos.runtime.threads import blas_counts
        prepare_process()
        import numpy
        square = lambda _: (os.getppid(), blas_counts(), (numpy.ones((300, 300)) @ numpy.ones((300, 300)))[0, 0])
        assert supervised(square, 60, 60).value == (os.getpid(), blas_counts(), 300)
    """
    assert finishes(script, blas=2)


def test_beside_a_thread_inside_blas_with_closed_streams_and_a_timeout_on_sockets():
    script = """
        import numpy, socket
        socket.setdefaulttimeout(1e-6)
        for descriptor in (0, 1, 2):
            os.close(descriptor)
        products = []

        def multiply():
            matrix = numpy.random.rand(400, 400)
            while True:
                products.append((matrix @ matrix)[0, 0])
                time.sleep(0.001)

        threading.Thread(target=multiply, daemon=True).start()
        for _ in range(5):
            assert symsos.prove("x^2 + y^2 >= x*y").status == "proved"
        assert symsos.prove("x >= 0", given="x >= 1").status == "proved"
        assert "symsos.search.logic.ordinary" not in sys.modules  # so the work was done elsewhere
        before = len(products)
        while len(products) == before:
            time.sleep(0.01)
        os._exit(0)
    """
    assert finishes(script, blas=2)


def test_a_fork_of_the_host_gets_its_own_server_even_as_a_daemon():
    script = """
        import multiprocessing
        import supervised_work

        def server():
            threading.Thread(target=time.sleep, args=[600], daemon=True).start()
            return supervised(supervised_work.parent, 60, 60).value

        def parent_of(pid):
            return int(open(f"/proc/{pid}/stat").read().split()[3])

        def in_worker(_):
            return parent_of(server()) == os.getpid()

        first, guarded = server(), False
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert pool.map(in_worker, [0]) == [True]
        assert server() == first and parent_of(first) == os.getpid()
    """
    assert finishes(script)


def test_a_library_that_starts_a_thread_is_kept_out_of_the_server(tmp_path):
    (tmp_path / "restless.py").write_text("import threading, time\n" + A_THREAD)
    script = f"""
        import supervised_work
        sys.path.append({str(tmp_path)!r})
        server = supervised(supervised_work.parent, 60, 60, libraries=["restless"]).value
        assert server != os.getppid() and len(os.listdir(f"/proc/{{server}}/task")) == 1
    """
    assert finishes(A_THREAD, script)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_the_server_and_its_child_end_with_the_host(number):
    script = """
        import supervised_work
        from symsos.runtime import progress
        try:
            with progress.listening(lambda message: print(message, flush=True)):
                supervised(supervised_work.report_and_hang, 600, 600)
        except KeyboardInterrupt:
            sys.exit(130)
    """
    with host(A_THREAD, script, stdout=subprocess.PIPE) as process:
        pids = list(map(int, process.stdout.readline().split()))
        process.send_signal(number)
        assert process.communicate(timeout=60)[0] == ""  # nobody else holds the pipe
    assert process.returncode == (130 if number == signal.SIGINT else -number)
    assert len({*pids, process.pid}) == 3
    wait_until_gone(*pids)


@pytest.mark.usefixtures("beside_a_thread")
class TestWithThreads:
    def test_one_server_with_one_thread_outlives_the_threads_that_call(self):
        def call(k):
            return server(), symsos.lower_bound(f"x^2 + {k}").bound

        with ThreadPoolExecutor(4) as pool:
            answers = list(pool.map(call, range(8)))
        assert answers == [(server(), k) for k in range(8)]
        assert psutil.Process(server()).ppid() == os.getpid()
        assert psutil.Process(server()).num_threads() == 1

    def test_an_interrupt_ends_the_child_and_spares_the_server(self):
        def interrupt(message):
            children.append(int(message.split()[0]))
            os.kill(before, signal.SIGINT)  # a terminal sends it to all
            raise KeyboardInterrupt

        before, children = server(), []
        with pytest.raises(KeyboardInterrupt), progress.listening(interrupt):
            supervised(work.report_and_hang, 600, 600)
        wait_until_gone(*children)
        assert server() == before

    def test_a_server_that_is_killed_is_replaced(self):
        before = server()
        with progress.listening(lambda _: os.kill(before, signal.SIGKILL)):
            assert "ended early" in supervised(work.report_and_hang, 600, 600).interruption
        assert server() not in (before, os.getppid())

    def test_the_work_sees_the_caller_as_it_is_now(self, tmp_path, monkeypatch):
        server()
        monkeypatch.chdir(tmp_path)
        monkeypatch.setenv("SOME_VARIABLE", "new")
        monkeypatch.syspath_prepend(tmp_path)
        mask, limits, counts = os.umask(0o027), resource.getrlimit(resource.RLIMIT_DATA), threads.blas_counts()
        lower = (2**45 if limits[0] < 0 else limits[0], limits[1])
        try:
            resource.setrlimit(resource.RLIMIT_DATA, lower)
            threads.set_blas_counts(dict.fromkeys(counts, 1))
            seen = supervised(work.surroundings, 60, 60).value
        finally:
            os.umask(mask)
            resource.setrlimit(resource.RLIMIT_DATA, limits)
            threads.set_blas_counts(counts)
        assert (seen["folder"], seen["variable"], seen["path"]) == (tmp_path, "new", str(tmp_path))
        assert (seen["mask"], seen["data"]) == (0o027, lower)
        assert all(seen["blas"][path] == 1 for path in counts.keys() & seen["blas"].keys())
        later = supervised(work.surroundings, 60, 60).value["blas"]
        assert all(later[path] == counts[path] for path in counts.keys() & later.keys())

    def test_a_path_may_name_a_descriptor_of_the_caller(self):
        reading, writing = os.pipe()
        os.write(writing, b"1\n1\n1\n1\n0 1 1 1 3\n1 1 1 1 1\n")
        os.close(writing)
        assert symsos.solve_sdp(f"/dev/fd/{reading}", exact=True).lower == 3
        os.close(reading)

    def test_what_cannot_be_sent_runs_here(self):
        assert supervised(lambda _: os.getpid(), 60, 60).value == os.getpid()
        assert supervised(partial(work.parent, TestWithThreads), 60, 60).value == os.getppid()
