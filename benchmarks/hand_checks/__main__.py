"""Run seeded parts with no checks given, and count the features recognised and agreeing.

    python -m benchmarks.hand_checks [--first SEED] [--count N] [--quality NAME] [FAMILY ...]

Exits 1 if under 90 % of the features agree, or if any is taken for another.
"""

import argparse
import sys
from dataclasses import dataclass

import partproof as pp
from benchmarks.hand_checks.parts import FEATURES, LOOK_ALIKES, draw

LEAST_AGREEING = 0.9
# Drawn well beyond the range of their formula, and so left out of that share.
NARROW = ("curved bar",)


@dataclass(frozen=True)
class Trial:
    family: str
    recognised: bool
    mistaken: bool
    agrees: bool
    difference: float | None
    in_equilibrium: bool


def trial(family: str, seed: int, quality: str) -> Trial:
    drawing, model = draw(family, seed)
    checks = pp.run(model, quality=quality).checks
    sections = [check for check in checks if check.scope == "equilibrium"]
    by_hand = (check for check in checks if not check.name.startswith("peak by cubic elements"))
    found = next((check for check in by_hand if check not in sections), None)
    right = bool(found and drawing.feature and drawing.feature in found.name)
    told = f"{found.name} {found.verdict} {found.difference:+.1%}" if found else "no feature"
    cuts = ", ".join(f"{check.difference:+.1%}" for check in sections)
    print(f"{family} {seed} ({drawing.told}): {told}; sections {cuts}", flush=True)
    return Trial(
        family,
        right,
        bool(found) and not right,
        right and found.verdict == "agrees",
        found.difference if right else None,
        any(check.verdict == "agrees" for check in sections),
    )


def summary(family: str, trials: list[Trial]) -> str:
    counts = (sum(getattr(t, key) for t in trials) for key in ("recognised", "agrees", "mistaken"))
    gaps = [t.difference for t in trials if t.difference is not None]
    spread = f"{min(gaps):+.1%} to {max(gaps):+.1%}" if gaps else ""
    balanced = sum(t.in_equilibrium for t in trials)
    return f"| {family} | {len(trials)} | {' | '.join(map(str, counts))} | {spread} | {balanced} |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("families", nargs="*", default=[*FEATURES, *LOOK_ALIKES], metavar="FAMILY")
    parser.add_argument("--first", type=int, default=8000)
    parser.add_argument("--count", type=int, default=10)
    parser.add_argument("--quality", default="normal")
    given = parser.parse_args()
    seeds = range(given.first, given.first + given.count)
    trials = {f: [trial(f, seed, given.quality) for seed in seeds] for f in given.families}
    print("\n| Family | Parts | Recognised | Agree | Mistaken | Difference | A section agrees |")
    print("|---" * 7 + "|")
    for family, own in trials.items():
        print(summary(family, own))
    every = [t for own in trials.values() for t in own]
    known = [t for t in every if t.family in FEATURES and t.family not in NARROW]
    too_few = sum(t.agrees for t in known) < LEAST_AGREEING * len(known)
    return int(too_few or any(t.mistaken for t in every))


if __name__ == "__main__":
    sys.exit(main())
