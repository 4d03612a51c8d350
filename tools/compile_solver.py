"""Solves a few small models, so that the solver is compiled before a real run waits for it."""

import os
from pathlib import Path

import partproof as pp
from partproof.inputs.model_file import read_model

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"


def main() -> None:
    # What the cache holds would not be solved.
    os.environ["PARTPROOF_CACHE"] = "off"
    bracket = read_model(EXAMPLES / "bracket.toml")
    filled = pp.Model(bracket.part, moulding=pp.Moulding("ABS"), gates=[pp.Gate(faces=">Z")])
    coarse = bracket.replace(mesh_size=20)
    warmed = [pp.Heat("temperature", ">Z", 40), pp.Heat("temperature", ">X", 20)]
    for model in (
        bracket,
        coarse.replace(frequencies=1, heat=warmed),
        coarse.replace(large_deflection=True),
        coarse.replace(large_deflection=True, plasticity=True),
        coarse.replace(supports=[*bracket.supports, pp.Contact("<Z", friction=0.15)]),
        filled,
    ):
        pp.run(model, quality="draft")


if __name__ == "__main__":
    main()
