"""The findings are the same here, on local processes and on Dask, also when a worker dies."""

import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest

from vchc_ref.audit import stages
from vchc_ref.cli import main
from vchc_ref.core.support.errors import InputError
from vchc_ref.fuzz import campaign
from vchc_ref.search.shards import cluster
from vchc_ref.search.shards import workers as shards

FAULTY = """
import json, sys
sys.path.insert(0, sys.argv[1])
from tests.audit.planted import solver
for line in sys.stdin:
    request = json.loads(line)
    answer = solver("reassignment is skipped")(request["instance"], request["k"])
    print(json.dumps(answer, default=str), flush=True)
"""
FUZZ = ["fuzz", "--claim", "published-ratio", "--claim", "lemma-9", "--examples", "600"]
RATIO = ["fuzz", "--ratio", "1.95", "--max-rank", "2", "-k", "2"]
AUDIT = ["audit", "--stream", "--timeout", "100", "--examples", "40"]
COMMAND = ["--", sys.executable, "-c", FAULTY, str(Path(__file__).parents[2])]


@pytest.fixture
def report(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(campaign, "_SHARD_SIZE", 100)
    monkeypatch.setattr(campaign, "_FIRST_CLIMB", 40)
    monkeypatch.setattr(stages, "_SMALL_SHARD", 15)

    def report(*arguments):
        assert main([arguments[0], "--json", *arguments[1:]]) == 1
        return json.loads(capsys.readouterr().out)

    return report


def test_shards_depend_only_on_the_seed_and_the_count():
    assert list(shards.split(7, 250, 100)) == [("7/0", 100), ("7/1", 100), ("7/2", 50)]


@pytest.mark.slow
def test_local_processes_find_the_same(report, tmp_path):
    assert report(*FUZZ, "--jobs", "2") == report(*FUZZ)
    assert report(*RATIO, "--jobs", "2") == report(*RATIO)
    assert report(*AUDIT, "--jobs", "2", *COMMAND) == report(*AUDIT, *COMMAND)
    assert [path.name for path in tmp_path.iterdir()] == ["vchc-findings"]


def test_windows_gets_no_more_jobs_than_it_can_wait_for(monkeypatch):
    asked = []
    monkeypatch.setattr(shards, "_local_pool", lambda jobs: asked.append(jobs) or ThreadPoolExecutor(1))
    for platform in ("win32", "linux"):
        monkeypatch.setattr(shards, "sys", SimpleNamespace(platform=platform))
        with shards.workers(100) as run:
            assert list(run(abs, [-1, -2])) == [1, 2]
    assert asked == [61, 100]


PARENT = """
import signal, sys
from vchc_ref.search.shards.workers import workers
if sys.argv[1] == "unwinding":
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
with workers(2) as run:
    list(run(exec, ["import os, time; os.write(1, b'busy' + bytes([10])); time.sleep(200)"] * 9))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize("manner", ["sudden", "unwinding"])
def test_busy_workers_end_when_their_parent_is_terminated(manner):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", PARENT, manner], **pipes) as parent:
        assert [parent.stdout.readline() for _ in range(2)] == [b"busy\n"] * 2
        parent.terminate()
        _, errors = parent.communicate(timeout=60)  # The pipes stay open while any worker lives.
    assert b"Traceback" not in errors


@contextmanager
def local_dask(folder, workers, *, processes=False):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        host="127.0.0.1",
        protocol="tcp://",
        processes=processes,
        n_workers=workers,
        threads_per_worker=2,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(folder / "dask"),
    ) as dask:
        yield dask


@pytest.mark.slow
def test_dask_finds_the_same_though_a_worker_is_killed(report, tmp_path):
    with local_dask(tmp_path, 2, processes=True) as dask, dask.get_client() as client:
        processes, killed, done = client.run(os.getpid), [], threading.Event()

        def kill_a_busy_worker():
            while not killed and not done.wait(0.02):
                busy = [worker for worker, tasks in client.processing().items() if tasks]
                if busy and any(client.has_what().values()):
                    os.kill(processes[busy[0]], signal.SIGKILL)
                    killed.append(busy[0])

        killer = threading.Thread(target=kill_a_busy_worker)
        killer.start()
        try:
            fuzzed = report(*FUZZ, "--scheduler", dask.scheduler_address)
        finally:
            done.set()
            killer.join()
        assert killed
        assert killed[0] not in client.nthreads()
        audited = report(*AUDIT, "--scheduler", dask.scheduler_address, *COMMAND)
        assert report(*RATIO, "--scheduler", dask.scheduler_address) == report(*RATIO)
    assert fuzzed == report(*FUZZ)
    assert audited == report(*AUDIT, *COMMAND)


def once_waiting(monkeypatch, action):
    """Act as soon as the client has looked for workers."""
    report_waiting, actions = cluster.Cluster._report_waiting, [action]

    def hooked(self):
        report_waiting(self)
        while actions:
            actions.pop()()

    monkeypatch.setattr(cluster, "_POLL_SECONDS", 0.05)
    monkeypatch.setattr(cluster.Cluster, "_report_waiting", hooked)


def test_waiting_for_a_worker_is_said_once(tmp_path, monkeypatch, capsys):
    with local_dask(tmp_path, 0) as dask, shards.workers(scheduler=dask.scheduler_address) as run:
        once_waiting(monkeypatch, lambda: dask.scale(1))
        assert list(run(time.sleep, [0.2])) == [None]
        with pytest.raises(FileNotFoundError):  # The work's own error is no lost scheduler.
            list(run(os.stat, [tmp_path / "absent"]))
    assert capsys.readouterr().err.count("waiting for a Dask worker") == 1


def test_a_late_worker_with_another_version_is_refused(tmp_path, monkeypatch):
    with local_dask(tmp_path, 0) as dask:
        monkeypatch.setattr("vchc_ref.checker.version.__version__", "0.0")
        with shards.workers(scheduler=dask.scheduler_address) as run:
            monkeypatch.undo()
            once_waiting(monkeypatch, lambda: dask.scale(1))
            with pytest.raises(
                InputError, match=r"worker tcp://127\S+ needs vchc-ref 0\.0, as here, but has"
            ):
                list(run(abs, [1]))


def test_a_lost_scheduler_is_no_internal_error(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 2)
    with local_dask(tmp_path, 0) as dask:
        once_waiting(monkeypatch, dask.close)
        assert main(["fuzz", "--scheduler", dask.scheduler_address]) == 2
    assert "lost the Dask scheduler" in capsys.readouterr().err


def test_a_scheduler_that_does_not_answer_is_bad_usage(monkeypatch, capsys):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        assert main(["fuzz", "--scheduler", f"tcp://127.0.0.1:{closed.getsockname()[1]}"]) == 2
    assert "cannot reach a Dask scheduler" in capsys.readouterr().err


def test_without_dask_the_extra_is_named(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main(["fuzz", "--scheduler", "tcp://127.0.0.1:1"]) == 2
    assert "vchc-ref[dask]" in capsys.readouterr().err
