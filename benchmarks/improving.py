"""How many parts `improve` mends, once they are loaded to miss their factor by a third.

    python -m benchmarks.improving FOLDER [--out DIR] [NAME ...]

Each model file of one solid has its loads scaled until it takes two thirds of them. The plain run
and `improve` then start afresh, with empty caches, and their processor times are compared.
With --out, the scaled models and the rows are kept there, and a part that has a row is not run
again. With names, only those are run, and a part without a row counts as not mended.
Exits 1 unless half are mended, each within ten plain runs, and all that comes back holds.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import cadquery as cq
import tomlkit

import partproof
from partproof.inputs.model_file import read_model

TAKES, MOST_RUNS = 2 / 3, 10


def taken(result: partproof.Result) -> float:
    """First yield governs where a whole section fails, but a part takes what its sections do."""
    whole = (result.section_factor or 0) / result.required_safety_factor
    return max(result.load_multiple or TAKES, whole * (result.governing == "yield"))


def is_one_solid(source: Path) -> bool:
    model = read_model(source)
    return not (model.assembly or model.part.bond)


def overloaded(source: Path, target: Path) -> Path:
    """A notch that yields raises the factor again, so the scaling is repeated."""
    if target.exists():
        return target
    model, draft = read_model(source), target.with_suffix(".scaling.toml")
    document, times = tomlkit.parse(source.read_text(encoding="utf-8")), 1.0
    document["part"]["step"] = str(model.part.path)
    loads = {load.number: load for case in model.all_load_cases().values() for load in case}
    for _ in range(4):
        for number, load in loads.items():
            document["load"][number - 1]["value"] = load._times(times).value
        draft.write_text(tomlkit.dumps(document), encoding="utf-8")
        multiple = taken(partproof.run(draft))
        if abs(multiple / TAKES - 1) < 0.05:
            break
        times *= multiple / TAKES
    return draft.rename(target)


def timed(*words: object) -> tuple[dict[str, Any], float]:
    def spent() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    with tempfile.TemporaryDirectory() as cache:
        command, start = [sys.executable, "-m", "partproof", *map(str, words), "--json"], spent()
        environment = {**os.environ, "PARTPROOF_CACHE": cache}
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    return json.loads(done.stdout or "{}"), spent() - start


def measured(source: Path, out: Path) -> dict[str, Any]:
    file, folder = overloaded(source, out / source.name), out / source.stem
    old, plain = timed("run", file, "--out", out / f"{source.stem}-plain")
    found, seconds = timed("improve", file, "--out", folder)
    runs = sum(own["outcome"] != "not made" for own in found.get("trials", ()))
    row = {"was": old["least_factor"], "runs": runs, "plain": plain, "seconds": seconds}
    if found.get("found"):
        again = partproof.run(folder / "model.toml")
        solids = cq.importers.importStep(str(folder / "part.step")).findSolid().Solids()
        is_valid = len(solids) == 1 and solids[0].isValid()
        row["outcome"] = again.outcome if is_valid else "invalid"
        row |= {"factor": again.least_factor, "mass": again.mass / old["mass"] - 1}
    return row


def line(name: str, row: dict[str, Any]) -> str:
    if not row:
        return f"| {name} | | not run | | | | |"
    new = "no | |"
    if "outcome" in row:
        new = f"{row['outcome']} | {row['factor']:.2f} | {row['mass']:+.0%}"
    cost = f"{row['runs']} | {row['seconds'] / row['plain']:.1f}"
    return f"| {name} | {row['was']:.2f} | {new} | {cost} |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--out", type=Path, help="a folder to keep the rows in, and resume from")
    given = parser.parse_intermixed_args()
    sources = [own for own in sorted(given.folder.glob("*.toml")) if is_one_solid(own)]
    if unknown := set(given.names) - {own.stem for own in sources}:
        parser.error(f"{given.folder} has no model of one solid called {min(unknown)}.")
    if not sources:
        parser.error(f"{given.folder} has no model file of one solid.")
    rows = []
    print("| Part | Factor | Mended | Factor | Mass | Solids run | Plain runs |")
    print("|---|--:|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        (out := given.out or Path(scratch)).mkdir(exist_ok=True)
        for source in sources:
            kept = out / f"{source.stem}.row.json"
            if not kept.exists() and source.stem in (given.names or [source.stem]):
                kept.write_text(json.dumps(measured(source, out)), encoding="utf-8")
            rows.append(json.loads(kept.read_text(encoding="utf-8")) if kept.exists() else {})
            print(line(source.stem, rows[-1]), flush=True)
    back = [row for row in rows if "outcome" in row]
    sound = [row for row in back if row["outcome"] == "holds"]
    mended = sum(row["seconds"] <= MOST_RUNS * row["plain"] for row in sound)
    wrong = len(back) - len(sound)
    print(f"{mended} of {len(rows)} mended within {MOST_RUNS} plain runs; {wrong} do not hold.")
    return int(2 * mended < len(rows) or wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
