"""Times one solver on one problem, in a process of its own. `benchmarks.solvers` starts it."""

import pickle
import re
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks import calculix
from benchmarks.problem import STEEL, Problem

# A run is repeated until this time is spent, and the best counts.
REPEAT_SECONDS, MOST_REPEATS = 30, 7
# A job to time, and a way to get the nodes and their displacements from what it returns.
Entry = tuple[Callable[[], object], Callable[..., tuple[np.ndarray, np.ndarray]]]


def _partproof(problem: Problem, _method: str, _threads: int, _folder: Path) -> Entry:
    from partproof.solve.elastic.structure import Structure

    def job() -> np.ndarray:
        structure = Structure(problem.mesh, [STEEL], [problem.support])
        return structure.solve([problem.load]).displacement

    return job, lambda moved: (np.arange(len(moved)), moved)


def _ngsolve(problem: Problem, method: str, threads: int, _folder: Path) -> Entry:
    from benchmarks import ngsolve_peer

    ordered, corners = ngsolve_peer.sorted_for_ngsolve(problem)
    return lambda: ngsolve_peer.solve(ordered, method, threads), lambda moved: (corners, moved)


def _calculix(problem: Problem, _method: str, threads: int, folder: Path) -> Entry:
    from partproof.report.files.deck import deck

    text = deck(problem.mesh, [STEEL], [problem.support], [problem.load])
    (folder / "model.inp").write_text(text)
    nodes = np.arange(len(problem.mesh.points))
    return lambda: calculix.run(folder, threads), lambda _: (nodes, calculix.read(folder, "DISP"))


def peak_memory(solver: str) -> float:
    """In bytes. On Linux a process's own resource usage would include its parent's peak."""
    status, child = Path("/proc/self/status"), solver == "calculix"
    if status.exists() and not child:
        return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", status.read_text())[0])
    usage = resource.getrusage(resource.RUSAGE_CHILDREN if child else resource.RUSAGE_SELF)
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def main(solver: str, method: str, threads: str, small: str, given: str, out: str) -> None:
    """The `small` problem first loads a library's code, which is not what is measured."""
    enter = {"partproof": _partproof, "ngsolve": _ngsolve, "calculix": _calculix}[solver]
    with tempfile.TemporaryDirectory(dir=Path(out).parent) as folder:

        def entry(path: str) -> Entry:
            return enter(pickle.loads(Path(path).read_bytes()), method, int(threads), Path(folder))

        if solver != "calculix":
            entry(small)[0]()
        job, read = entry(given)
        print("started", flush=True)
        times, memories = [], []
        while sum(times) < REPEAT_SECONDS and len(times) < MOST_REPEATS:
            start = time.perf_counter()
            result = job()
            times.append(time.perf_counter() - start)
            memories.append(peak_memory(solver))
        nodes, moved = read(result)
    np.savez(out, seconds=min(times), memory=memories[0], nodes=nodes, moved=moved)


if __name__ == "__main__":
    main(*sys.argv[1:])
