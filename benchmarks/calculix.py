"""Runs a deck with CalculiX's `ccx`, and reads its nodal results."""

import os
import signal
import subprocess
from pathlib import Path

import numpy as np


def run(folder: Path, threads: int = 1, limit: int | None = None) -> str:
    """Solves `model.inp` in the folder, and gives the log.

    Raises `TimeoutError` after `limit` seconds of CPU time, which a busy machine does not use up.
    """
    names = ("OMP_NUM_THREADS", "CCX_NPROC_EQUATION_SOLVER", "NUMBER_OF_CPUS")
    environment = os.environ | dict.fromkeys(names, str(threads))
    command = ["sh", "-c", f"ulimit -t {limit}; exec ccx model"] if limit else ["ccx", "model"]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if limit and done.returncode in (-signal.SIGKILL, -signal.SIGXCPU):
        raise TimeoutError
    if done.returncode or "*ERROR" in done.stdout:
        raise RuntimeError(f"ccx failed:\n{done.stdout[-2000:]}")
    return done.stdout


def read(folder: Path, name: str) -> np.ndarray:
    """The last block "DISP" or "STRESS" of `model.frd`, a row for each node in order."""
    text = (folder / "model.frd").read_text()
    start = text.index("\n -1", text.rindex(f" -4  {name}")) + 1
    lines = text[start : text.index("\n -3", start)].splitlines()
    return np.array([[float(line[i : i + 12]) for i in range(13, len(line), 12)] for line in lines])


def bolt_forces(folder: Path) -> np.ndarray:
    """The tension of each bolt at the end, from `model.dat`."""
    block = (folder / "model.dat").read_text().rpartition("for set SHANKS")[2].split("\n\n")[1]
    return np.array([float(line.split()[1]) for line in block.splitlines()])
