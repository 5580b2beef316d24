"""A real scheduler and two workers on loopback."""

import json
import os
import subprocess
import sys
import time

import pytest

pytest.importorskip("distributed")

from partproof.sweep import runs
from partproof.sweep.grid import grid_of

# The first worker to meet this variant is killed while it holds it.
KILLS_ITS_WORKER = """
    import os, signal
    if p.pull == 5000 and "KILL_ONCE" in os.environ and not os.path.exists(os.environ["KILL_ONCE"]):
        os.mkdir(os.environ["KILL_ONCE"])
        os.kill(os.getppid(), signal.SIGKILL)
"""


@pytest.fixture
def cluster(tmp_path):
    def dask(name, *arguments):
        (tmp_path / name).mkdir()
        command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", str(tmp_path / "scheduler.json")]
        env = os.environ | {"KILL_ONCE": str(tmp_path / "killed"), "DASK_TEMPORARY_DIRECTORY": str(tmp_path / name)}
        return subprocess.Popen(command, cwd=tmp_path / name, env=env, stderr=subprocess.DEVNULL)

    scheduler = dask("scheduler", "scheduler", "--port", "0")
    workers = [dask(name, "worker", "--nthreads", "1", "--no-nanny") for name in ("one", "two")]
    try:
        for _ in range(1200):
            if (tmp_path / "scheduler.json").exists() and len(list(tmp_path.glob("*/*/worker-*/"))) == 2:
                break
            time.sleep(0.1)
        yield json.loads((tmp_path / "scheduler.json").read_text())["address"], workers
    finally:
        for process in (*workers, scheduler):
            process.kill()
            process.wait()


@pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")
def test_no_variant_is_lost_or_doubled_when_a_worker_dies(tie, cluster, partproof):
    address, workers = cluster
    tie.edit("calcs/tie.py", "    stress =", f"{KILLS_ITS_WORKER}    stress =")
    vary = {"pull": "3000:7000:1000", "bar.side": "5,10"}
    options = [f"--vary={key}={values}" for key, values in vary.items()]
    run = partproof("sweep", "tie", *options, "--scheduler", address, "--out", tie.root.parent / "remote", cwd=tie.root)
    assert run.code == 1, run.stderr
    assert sorted(worker.poll() is None for worker in workers) == [False, True]

    target = tie.project.machine("tie")
    tie.run(lambda runner: runs.sweep(runs.Setting(runner, tie.project, target, {}, grid_of(vary), None), None))
    assert (tie.root.parent / "remote/tie/sweep/sweep.csv").read_bytes() == tie.outputs()["tie/sweep/sweep.csv"]

    run = partproof(
        "optimize", "tie", "--vary=bar.side=8:12:1", "--set=pull=7000", "--scheduler", address, "--json", cwd=tie.root
    )
    assert run.results["search"]["best"] == {"pull": "7000", "bar.side": "11"}
