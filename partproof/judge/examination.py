"""A model and its solid to a judged result, by the analysis that the model calls for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from partproof.deadline import Deadline
from partproof.geometry.body import Body
from partproof.judge.analysis import Analysis
from partproof.judge.judgement import with_fea
from partproof.materials import Material
from partproof.model.loads import Load
from partproof.model.model import Model
from partproof.refine.loop import QUALITIES
from partproof.result import Result
from partproof.solve.elastic.seating import Seating
from partproof.tet_mesh import Mesh


@dataclass(frozen=True, eq=False)
class SolvedAs:
    """The problem behind the field that is shown, for another program to solve."""

    model: Model
    mesh: Mesh
    materials: Sequence[Material]
    loads: Sequence[Load]
    seating: Seating


class Examined(NamedTuple):
    result: Result
    timings: Mapping[str, float]
    solved_as: SolvedAs


def examine(
    base: Result, model: Model, body: Body, quality: str, solver: str, deadline: Deadline
) -> Examined:
    study = Analysis(model, body, QUALITIES[quality], solver, deadline)
    refined = study.run()
    result = with_fea(base, study, refined)
    tested, key = refined.solved.tested, f"{result.load_case}, {result.assumption}"
    loads = tested.loads.get(key, study.cases[result.load_case])
    solved_as = SolvedAs(model, refined.solved.mesh, study.materials, loads, tested.seating_of(key))
    return Examined(result, study.timings, solved_as)
