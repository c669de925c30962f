"""A real scheduler and real workers, all on 127.0.0.1."""

import json
import logging
import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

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
        for _ in range(600):
            try:
                self.address = json.loads((folder / "s.json").read_text())["address"]
                return
            except (OSError, ValueError):
                time.sleep(0.1)
        raise TimeoutError("the scheduler did not start")

    def start(self, *arguments, **env):
        command = [sys.executable, "-m", "dask", *arguments, *LOCAL]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.processes.append(
            subprocess.Popen(command, cwd=self.folder, env=os.environ | env, **quiet)
        )
        return self.processes[-1]

    def workers(self, count, **env):
        from distributed import Client

        with Client(self.address) as client:
            wanted = len(client.nthreads()) + count
            options = ("--nthreads", "1", "--no-nanny")
            started = [self.start("worker", self.address, *options, **env) for _ in range(count)]
            client.wait_for_workers(wanted, timeout=60)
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
    assert (victim.wait(5), len(submitted) > 30) == (-9, True)
    assert remote.to_json() == combi.certify(**options).to_json()
    assert combi.merge([tmp_path / "run.db"]).to_json() == remote.to_json()
    command = ("certify", "-n", 2, "--json", "--printed-rates")
    assert cli(*command, "--scheduler", cluster.address).stdout == cli(*command).stdout


def test_a_lost_unit_goes_on_and_the_wait_for_a_worker_is_said(cluster, caplog):
    """The scheduler gives up on a unit as soon as it loses its worker, and here none is left."""
    from distributed import Client

    (first,) = cluster.workers(1)
    with Client(cluster.address) as client:
        client.run_on_scheduler(
            lambda dask_scheduler: setattr(dask_scheduler, "allowed_failures", 0)
        )

    class Rescue(logging.Handler):
        def emit(self, record):
            if "waiting for one" in record.getMessage() and len(cluster.processes) == 2:
                cluster.start("worker", cluster.address, "--nthreads", "1", "--no-nanny")

    logging.getLogger("combi").addHandler(rescue := Rescue())
    try:
        options = {"n": 14, "start": 14, "core": True, "scheduler": cluster.address}
        report = combi.certify("tasep", **options, progress=lambda done, *_: done and first.kill())
    finally:
        logging.getLogger("combi").removeHandler(rescue)
    assert (report.passed, "no worker is left" in caplog.text) == (True, True)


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

    cluster.workers(1)
    with dask.config.set({"distributed.comm.timeouts.connect": "2s"}), pytest.raises(RunError):
        combi.certify(
            n=9,
            core=True,
            scheduler=cluster.address,
            progress=lambda done, total, label: done and cluster.scheduler.kill(),
        )


def test_no_scheduler_there(monkeypatch):
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 1)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot reach a scheduler"):
            combi.certify(n=2, scheduler=f"127.0.0.1:{closed.getsockname()[1]}")
