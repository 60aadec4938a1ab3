import json
import os
import select
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

import psutil
import pytest
from support import MOTZKIN, S3_QUARTIC

import symsos
from symsos.cli.batch import lock, processes, worker

SQUARE = {"id": "square", "polynomial": "x^2 + 1 >= 2*x"}
SHIFTED = {"id": "shifted", "polynomial": "x^2 - 2*x + 4"}
# It takes far longer than any test waits for it.
SLOW = {"id": "slow", "polynomial": "p14 + p1 + 1000*p2 - p1^2", "dimension": 1000, "gap": "1e-200"}
MANY = [{"id": f"p{k}", "polynomial": f"{S3_QUARTIC} + {k}*x*y*z/7", "meta": [k]} for k in range(20)]
MANY += [{"polynomial": MOTZKIN, "task": "prove"}, {"id": "false", "polynomial": "x^2 >= x"}, SQUARE]


def write(folder, *records):
    lines = (record if isinstance(record, str) else json.dumps(record) for record in records)
    (folder / "problems.jsonl").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return folder / "problems.jsonl"


def results(out):
    return [json.loads(line) for line in (out / "results.jsonl").read_text().splitlines()]


def outcome(out):
    """Everything in the folder but the timings."""
    certificates = {path.name: path.read_text() for path in out.iterdir() if path.name != "results.jsonl"}
    return [line | {"seconds": None} for line in results(out)], certificates


@pytest.fixture
def batch(cli, tmp_path):
    def run(*records, options=()):
        code, _, errors = cli("batch", write(tmp_path, *records), "--out", tmp_path / "out", "--jobs", 1, *options)
        assert "Traceback" not in errors
        return code, results(tmp_path / "out")

    return run


@contextmanager
def running(*arguments):
    command = [sys.executable, "-m", *map(str, arguments)]
    quiet = {
        "stdout": subprocess.DEVNULL,
        "stderr": subprocess.PIPE if arguments[0] == "symsos" else subprocess.DEVNULL,
    }
    with subprocess.Popen(command, start_new_session=True, text=True, **quiet) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return found


def finished(out):
    return (out / "results.jsonl").read_text().count("\n") if (out / "results.jsonl").exists() else 0


def children(process):
    return psutil.Process(process.pid).children()


def test_certificates_and_lines(batch, tmp_path):
    code, (square, shifted) = batch(SQUARE | {"meta": {"from": "a test"}}, "", SHIFTED)
    assert (code, square["task"], square["meta"]) == (0, "prove", {"from": "a test"})
    assert (shifted["line"], shifted["task"], shifted["bound"]) == (3, "bound", "3")
    assert symsos.verify(tmp_path / "out" / square["certificate"], claim=SQUARE["polynomial"])
    assert symsos.verify(tmp_path / "out" / "shifted.json", claim="x^2 - 2*x + 4 >= 3")


def test_a_false_statement_fails_the_command(batch):
    code, lines = batch(SQUARE, {"polynomial": "x^2 >= x"})
    assert (code, [line["status"] for line in lines]) == (1, ["proved", "disproved"])


def test_a_bad_line_costs_only_itself(batch):
    bad = {
        '{"polynomial": "x^2"': "column 21",
        "[1]": "must be an object",
        '{"polynomial": "sin(x)"}': "sin",
        '{"polynomial": 7, "given": {}}': "given",
        '{"polynomal": "x"}': "did you mean polynomial",
        '{"id": "empty"}': "no polynomial",
        '{"id": [1], "polynomial": "x"}': "an id must be",
        '{"polynomial": "x", "time_limit": "soon"}': "time_limit",
        '{"meta": ' + "[" * 100000: "nested",
        json.dumps(SQUARE): "line 1 has the same id",
    }
    code, (first, *errors, last) = batch(SQUARE, *bad, SHIFTED)
    assert (code, first["status"], last["status"]) == (2, "proved", "proved")
    for line, cause in zip(errors, bad.values(), strict=True):
        assert line["status"] == "error" and cause in line["reason"]


def test_ids_stay_inside_the_folder(batch, tmp_path):
    ids = [
        "../up",
        str(tmp_path / "absolute"),
        "..",
        "a\\b",
        "",
        "nul",
        "\0",
        "x" * 999,
        "Case",
        "case",
        1,
        "1",
        "\ud800",
    ]
    code, lines = batch(*(SQUARE | {"id": name} for name in ids))
    assert (code, [line["id"] for line in lines]) == (0, ids)
    names = {line["certificate"] for line in lines}
    assert len({name.lower() for name in names}) == len(ids)
    assert set(tmp_path.rglob("*.json")) == {tmp_path / "out" / name for name in names}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(cli, tmp_path, encoding):
    (tmp_path / "p").write_bytes('{"id": "é", "polynomial": "x² + 2"}\r\n\r\n'.encode(encoding))
    cli("batch", tmp_path / "p", "--out", tmp_path)
    assert [(line["id"], line["bound"]) for line in results(tmp_path)] == [("é", "2")]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251"])
def test_a_code_page_is_not_guessed_in_silence(cli, tmp_path, encoding):
    (tmp_path / "p").write_bytes('\n{"id": "один", "polynomial": "x^2"}'.encode(encoding))
    code, _, errors = cli("batch", tmp_path / "p", "--out", tmp_path)
    assert (code, "line 2, is not UTF-8" in errors) == (0, encoding == "cp1251")


def test_whole_numbers_as_tables_write_them(batch):
    code, lines = batch(*({"polynomial": "p2 - 2*p1", "dimension": n, "level": 0.0} for n in (4.0, "4", 4.5)))
    assert (code, [line["bound"] for line in lines]) == (2, ["-4", "-4", None])
    assert "dimension" in lines[2]["reason"]


def test_a_stray_byte_leaves_other_lines_as_they_are(cli, tmp_path):
    (tmp_path / "p").write_bytes(b"\x81\xff\n" + '{"id": "é", "polynomial": "x² + 2"}'.encode())
    cli("batch", tmp_path / "p", "--out", tmp_path)
    assert [(line["id"], line["bound"]) for line in results(tmp_path)] == [(None, None), ("é", "2")]


@pytest.mark.parametrize("indent", [None, 2])
def test_one_array_is_the_same_batch_as_its_lines(batch, indent):
    _, lines = batch(SQUARE, SHIFTED | {"meta": "], ["})
    assert batch(json.dumps([SQUARE, SHIFTED | {"meta": "], ["}], indent=indent)) == (0, lines)


def test_a_bad_record_of_an_array_costs_only_itself(cli, tmp_path):
    text = f'[{json.dumps(SQUARE)}, 7, {{"id": 1, "id": 2}}, {json.dumps(SQUARE)}, {{"polynomial": "x^2 + 3"}}]'
    code, output, errors = cli("batch", write(tmp_path, text), "--out", tmp_path, "--jobs", 1)
    assert (code, [line["status"] for line in results(tmp_path)]) == (2, ["proved", *["error"] * 3, "proved"])
    assert "record 4: record 1 has the same id" in errors and "record 5: proved" in output


@pytest.mark.parametrize(
    ("text", "cause"),
    [("[]", "no problems"), ("[\n{}\n{}\n]", "line 3, column 1"), ("[" * 100000, "nested")],
    ids=range(3),
)
def test_an_empty_or_broken_array(cli, tmp_path, text, cause):
    code, _, errors = cli("batch", write(tmp_path, text), "--out", tmp_path)
    assert code == 2 and cause in errors


def test_pretty_printed_objects(batch):
    code, lines = batch("[1]", json.dumps(SQUARE | {"meta": {"a": 1}}, indent=2), json.dumps(SHIFTED, indent=2))
    assert (code, [(line["line"], line["status"]) for line in lines]) == (
        2,
        [(1, "error"), (2, "proved"), (9, "proved")],
    )


def test_the_lock_for_windows(tmp_path):
    """Here filelock uses this system's locks."""
    with lock._lock_file_in(tmp_path):
        second = lock._lock_file_in(tmp_path)
        with pytest.raises(symsos.InputError, match="another batch"):
            second.__enter__()
    with lock._lock_file_in(tmp_path):
        assert (tmp_path / ".symsos.lock").exists()


def test_only_what_changed_is_done_again(batch, tmp_path):
    third, out = SQUARE | {"id": "third"}, tmp_path / "out"
    _, (square, _, _) = batch(SQUARE, SHIFTED, third)
    written = (out / "square.json").stat().st_mtime_ns
    (out / "third.json").write_text("damaged")
    with (out / "results.jsonl").open("a") as file:
        file.write('{"id": "cut sho')
    _, lines = batch(SHIFTED | {"polynomial": "x^2 + 5"}, third, SQUARE | {"meta": 1})
    assert (lines[0]["bound"], lines[2]) == ("5", square | {"line": 3, "meta": 1})
    assert (out / "square.json").stat().st_mtime_ns == written
    assert symsos.verify(out / "third.json")
    _, lines = batch(SHIFTED | {"polynomial": "x^"})
    assert [(line["id"], line["line"]) for line in lines] == [("shifted", 1), ("third", None), ("square", None)]
    assert not (out / "shifted.json").exists()


def test_more_time_retries_what_fell_short(batch):
    record = {"polynomial": S3_QUARTIC}
    code, first = batch(record, options=["--time-limit", "1e-6"])
    assert code == 3 and "time limit" in first[0]["reason"]
    assert batch(record, options=["--time-limit", "1e-6"]) == (3, first)
    assert Fraction(batch(record)[1][0]["bound"]) > Fraction("-2.113")


def test_a_folder_of_version_1_resumes(cli, tmp_path):
    shutil.copytree(Path(__file__).parent / "batch-version-1", tmp_path, dirs_exist_ok=True)
    before = results(tmp_path)
    _, output, _ = cli("batch", tmp_path / "problems.jsonl", "--out", tmp_path, "--json")
    assert (json.loads(output)["resumed"], results(tmp_path)) == (2, before)


@pytest.mark.parametrize("name", ["square.json", "results.jsonl"])
def test_other_files_are_not_overwritten(cli, tmp_path, name):
    (tmp_path / name).write_text('{"mine": 1}')
    code, _, errors = cli("batch", write(tmp_path, SQUARE), "--out", tmp_path)
    assert (code, (tmp_path / name).read_text()) == (2, '{"mine": 1}')
    assert "another folder" in errors


def test_a_worker_that_hangs_is_stopped(monkeypatch):
    monkeypatch.setattr(processes, "_GRACE_SECONDS", 0)
    workers, record = processes.Workers(), {"polynomial": "x^2 + 2"}
    assert "had to be stopped" in workers.solve(SLOW, 0.1)["result"]["reason"]
    assert workers.solve(record, 60)["result"]["bound"] == "2"
    workers.close()


def test_a_dead_worker_costs_one_problem(cli, tmp_path):
    arguments = "batch", write(tmp_path, SLOW, SQUARE), "--out", tmp_path, "--jobs", 1
    with running("symsos", *arguments) as command:
        worker = wait_for(lambda: children(command))[0]
        assert "another batch" in cli(*arguments)[2]
        worker.kill()
        assert command.wait(60) == 70
    slow, square = results(tmp_path)
    assert (slow["status"], square["status"]) == ("error", "proved") and "signal 9" in slow["reason"]


@pytest.mark.parametrize(("stop", "code"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_no_worker_outlives_the_command(tmp_path, stop, code):
    with running("symsos", "batch", write(tmp_path, SQUARE, SLOW), "--out", tmp_path, "--jobs", 1) as command:
        wait_for(lambda: finished(tmp_path))
        [worker] = children(command)
        command.send_signal(stop)
        assert "Traceback" not in command.communicate(timeout=60)[1]  # the worker may hold this pipe too
        assert command.returncode == code
    wait_for(lambda: not worker.is_running() or worker.status() == psutil.STATUS_ZOMBIE)


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    with running("symsos", "batch", write(folder, *MANY), "--out", folder / "out", "--jobs", 1) as command:
        assert command.wait(120) == 1
    assert [line["status"] for line in results(folder / "out")] == ["proved"] * 21 + ["disproved", "proved"]
    return outcome(folder / "out")


@contextmanager
def dask_cluster(folder):
    """A scheduler and two workers, on loopback only."""
    distributed, file = pytest.importorskip("distributed"), folder / "scheduler.json"
    local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", file
    worker = "dask", "worker", *local, "--nthreads", 1, "--no-nanny", "--local-directory", folder
    with (
        running("dask", "scheduler", *local, "--port", 0) as scheduler,
        running(*worker) as one,
        running(*worker) as two,
    ):
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, scheduler, [one, two]


def kill_halfway_and_resume(cli, folder, *options):
    out = folder / "out"
    arguments = "batch", write(folder, *MANY), "--out", out, "--json", *options
    with running("symsos", *arguments):
        wait_for(lambda: finished(out) >= 5)
    kept = [json.loads(line) for line in (out / "results.jsonl").read_text().split("\n")[:-1]]
    code, output, _ = cli(*arguments)
    assert code == 1 and 5 <= json.loads(output)["resumed"] == len(kept) < len(MANY)
    assert all(line in results(out) for line in kept)
    return outcome(out)


@pytest.mark.slow
def test_killed_and_resumed_locally(cli, tmp_path, unbroken):
    assert kill_halfway_and_resume(cli, tmp_path, "--jobs", 2) == unbroken


@pytest.mark.slow
def test_on_dask(cli, tmp_path, unbroken):
    with dask_cluster(tmp_path) as (address, scheduler, workers):
        assert kill_halfway_and_resume(cli, tmp_path, "--scheduler", address) == unbroken
        assert all(children(worker) for worker in workers)

        command = "symsos", "batch", write(tmp_path, *MANY), "--scheduler", address, "--out"
        with running(*command, tmp_path / "second") as second:
            wait_for(lambda: finished(tmp_path / "second"))
            os.killpg(workers[0].pid, signal.SIGKILL)
            assert second.wait(120) == 1
        assert outcome(tmp_path / "second") == unbroken

        with running(*command, tmp_path / "third") as third:
            wait_for(lambda: finished(tmp_path / "third"))
            os.killpg(scheduler.pid, signal.SIGKILL)
            errors = third.communicate(timeout=120)[1]
        assert third.returncode == 2 and "was lost" in errors and "Traceback" not in errors


@pytest.mark.slow
def test_a_cluster_without_workers_says_so_and_waits(tmp_path):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path}
    with distributed.LocalCluster(n_workers=0, processes=False, **local) as cluster:
        arguments = "batch", write(tmp_path, SQUARE), "--out", tmp_path, "--scheduler", cluster.scheduler_address
        with running("symsos", *arguments) as command:
            assert select.select([command.stderr], [], [], 60)[0]
            assert "the cluster has no workers" in command.stderr.readline()
            cluster.scale(1)
            assert command.wait(60) == 0
    assert results(tmp_path)[0]["status"] == "proved"


def test_a_bad_scheduler_address(cli, tmp_path):
    pytest.importorskip("distributed")
    code, _, errors = cli("batch", write(tmp_path, SQUARE), "--out", tmp_path, "--scheduler", "nonsense://")
    assert code == 2 and "cannot reach the scheduler" in errors


def test_a_record_whose_only_relation_is_not_equal_is_a_statement():
    assert worker.answer({"polynomial": "x^2 != -1"})["result"]["status"] == "proved"
