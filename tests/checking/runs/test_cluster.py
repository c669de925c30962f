"""A real scheduler and real workers, all on 127.0.0.1."""

import json
import logging
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from threading import Timer, main_thread

import pytest

import combi
from combi import InputError, RunError
from combi.checking.runs import cluster as cluster_module

ROOT = Path(__file__).parents[3]
LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []
        self.scheduler = self.start(
            "scheduler", "--port", "0", "--scheduler-file", folder / "s.json"
        )
        while self.scheduler.poll() is None:
            try:
                self.address = json.loads((folder / "s.json").read_text())["address"]
                return
            except (OSError, ValueError):
                time.sleep(0.1)
        raise RuntimeError("the scheduler did not start")

    def start(self, *arguments, **env):
        command = [sys.executable, "-m", "dask", *arguments, *LOCAL]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.processes.append(
            subprocess.Popen(command, cwd=self.folder, env=os.environ | env, **quiet)
        )
        return self.processes[-1]

    def add_worker(self, **env):
        return self.start("worker", self.address, "--nthreads", "1", "--no-nanny", **env)

    def workers(self, count, **env):
        from distributed import Client

        with Client(self.address) as client:
            wanted = len(client.nthreads()) + count
            started = [self.add_worker(**env) for _ in range(count)]
            client.wait_for_workers(wanted)
        return started


@pytest.fixture
def cluster(tmp_path):
    running = Cluster(tmp_path)
    yield running
    for process in running.processes:
        process.kill()
        process.wait()


def test_a_worker_killed_mid_run_changes_nothing(cluster, cli, tmp_path, monkeypatch):
    from distributed import Client

    victim, _ = cluster.workers(2)
    submit, submitted, finished = Client.submit, [], []
    monkeypatch.setattr(Client, "submit", lambda *a, **k: submitted.append(1) or submit(*a, **k))

    def kill_halfway(done, total, label):
        finished.append(done)
        assert len(submitted) - len(set(finished)) <= 6
        if done > total // 2:
            victim.kill()

    options = {"n": 13, "start": 13, "core": True}
    remote = combi.certify(
        **options, scheduler=cluster.address, checkpoint=tmp_path / "run.db", progress=kill_halfway
    )
    assert (victim.wait(), len(submitted) > 30) == (-9, True)
    assert remote.to_json() == combi.certify(**options).to_json()
    assert combi.merge([tmp_path / "run.db"]).to_json() == remote.to_json()
    command = ("certify", "-n", 2, "--json", "--printed-rates")
    assert cli(*command, "--scheduler", cluster.address).stdout == cli(*command).stdout


@contextmanager
def when_the_wait_is_said(action):
    """Call `action` each time a run says that it waits for a worker. Yields what was said."""
    said = []

    class Listener(logging.Handler):
        def emit(self, record):
            if "to join the scheduler" in record.getMessage():
                said.append(record.getMessage())
                action()

    logging.getLogger("combi").addHandler(listener := Listener())
    try:
        yield said
    finally:
        logging.getLogger("combi").removeHandler(listener)


def test_a_lost_unit_goes_on_and_the_wait_for_a_worker_is_said(cluster, monkeypatch):
    """The only worker dies in its first unit, and the scheduler gives that unit up at once."""
    from distributed import Client

    cluster.workers(1)
    with Client(cluster.address) as client:
        client.run_on_scheduler(
            lambda dask_scheduler: setattr(dask_scheduler, "allowed_failures", 0)
        )
    submit, deadly = Client.submit, [lambda *unit: os._exit(1)]

    def submit_first_a_deadly_unit(client, function, *arguments, **options):
        return submit(client, deadly.pop() if deadly else function, *arguments, **options)

    monkeypatch.setattr(Client, "submit", submit_first_a_deadly_unit)
    with when_the_wait_is_said(cluster.add_worker) as said:
        report = combi.certify("tasep", n=2, core=True, scheduler=cluster.address)
    assert report.to_json() == combi.certify("tasep", n=2, core=True).to_json()
    assert said == ["no worker is left; waiting for one to join the scheduler"]


def test_a_result_is_lost_with_the_last_worker_and_ctrl_c_ends_any_wait(cluster, monkeypatch):
    from distributed import Future

    def certify():
        return combi.certify("tasep", n=2, core=True, scheduler=cluster.address)

    def press_ctrl_c():
        Timer(0.2, signal.pthread_kill, (main_thread().ident, signal.SIGINT)).start()

    result, victims = Future.result, []

    def result_after_its_worker_died(future):
        while victims:
            victims[-1].kill()
            victims.pop().wait()
        return result(future)

    monkeypatch.setattr(Future, "result", result_after_its_worker_died)
    # A shell starts a job in the background with Ctrl-C ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with when_the_wait_is_said(press_ctrl_c) as said:
            with pytest.raises(KeyboardInterrupt):
                certify()
            victims += cluster.workers(1)
            with pytest.raises(KeyboardInterrupt):
                certify()
    finally:
        signal.signal(signal.SIGINT, handler)
    assert [text.startswith("no worker is left") for text in said] == [False, True]
    victims += cluster.workers(1)
    with when_the_wait_is_said(cluster.add_worker) as said:
        assert (certify().passed, len(said)) == (True, 1)


def test_a_worker_with_other_code_is_refused_early_or_late(cluster, refused, tmp_path, monkeypatch):
    for package in ("combi", "bijections", "generators"):
        shutil.copytree(ROOT / package, tmp_path / "other" / package)
    with (tmp_path / "other/bijections/sweeps.py").open("a") as file:
        file.write("EDITED = True\n")
    cluster.workers(1, PYTHONPATH=str(tmp_path / "other"))
    assert "other kernel code" in refused("certify", "-n", 3, "--scheduler", cluster.address)
    monkeypatch.setattr(cluster_module.ClusterWorkers, "_check_workers", lambda self: None)
    with pytest.raises(InputError, match="other kernel code"):
        combi.certify(n=3, scheduler=cluster.address)


def test_losing_the_scheduler_is_no_pass(cluster):
    import dask

    def kill_scheduler(done, total, label):
        if done:
            cluster.scheduler.kill()
            cluster.scheduler.wait()

    cluster.workers(1)
    with dask.config.set({"distributed.comm.timeouts.connect": "2s"}), pytest.raises(RunError):
        combi.certify(n=9, core=True, scheduler=cluster.address, progress=kill_scheduler)


def test_no_scheduler_there(monkeypatch):
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 1)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot reach a scheduler"):
            combi.certify(n=2, scheduler=f"127.0.0.1:{closed.getsockname()[1]}")
