"""The figures of a motion alone, and a user's figure at the instant when it is worst."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from partproof import measure
from partproof.measure import Measure
from partproof.mesh.elements import Floats
from partproof.mesh.surface import surface
from partproof.refine.convergence import Reading
from partproof.refine.dynamic.shaken_mesh import ShakenMesh
from partproof.refine.elastic.readings import LargestDisplacement, read
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.refine.size_request import SizeRequest
from partproof.solve.dynamics.motion import Extremes, Norm, by_opening, by_von_mises, whole
from partproof.solve.elastic.solution import Solution
from partproof.solve.elastic.tensors import component, elastic_strain

# Those that can be read at their own worst instant.
FOLLOWED = (
    measure.Deflection,
    measure.MeanDeflection,
    measure.Stress,
    measure.Strain,
    measure.PeakStress,
)


@dataclass(frozen=True)
class Alone(Measure):
    """Of the motion that the `case` of its figure names."""

    of: Measure


@dataclass(frozen=True)
class AtItsWorst(Measure):
    of: Measure


@read.register
def _(figure: Alone, level: ShakenMesh) -> Reading:
    name = str(figure.of.case)
    reading = read(figure.of, level.alone)
    if isinstance(figure.of, measure.Stress | measure.Deflection):
        motion = level.motions[name]
        motion = motion.travel if isinstance(figure.of, measure.Deflection) else motion
        value = motion.response.peak(at_a_probe(figure.of, level, name))
        reading = dataclasses.replace(reading, value=value)
    if not isinstance(figure.of, LargestDisplacement):
        return reading
    # Beside a resonance, a little stiffness makes much difference.
    error = level.stiffness_error(name) * max(level.sensitivity(name), 1)
    return Reading(
        reading.value, reading.scale, error * reading.scale, lambda _: SizeRequest(overall=True)
    )


def at_a_probe(figure: Measure, level: ShakenMesh, name: str) -> Floats:
    """The values (parts, components) whose norm it is."""
    rows, norm = _linear(figure, level)
    return norm(level.motions[name].values(rows)[0])


@read.register
def _(figure: AtItsWorst, level: ShakenMesh) -> Reading:
    reading = read(figure.of, level)
    if isinstance(figure.of, measure.PeakStress):
        return reading
    extremes = level.extremes[level.solutions[str(figure.of.case)]]
    return dataclasses.replace(reading, value=_value(figure.of, level, extremes))


def _value(figure: Measure, level: SolvedMesh, extremes: Extremes) -> float:
    rows, norm = _linear(figure, level)
    if isinstance(figure, measure.Stress | measure.Strain):
        return float(component(extremes.of(rows, norm)[0], figure.component))
    (values,) = extremes.travel.of(rows, norm)
    along = vars(figure)["along"]
    return float(np.linalg.norm(values) if along is None else values @ along)


def _linear(figure: Measure, level: SolvedMesh) -> tuple[Callable[[Solution], Floats], Norm]:
    """The one row that a figure is made of, and what in that is to be greatest."""
    if isinstance(figure, measure.Deflection | measure.MeanDeflection):
        norm: Norm = (
            whole if figure.along is None else lambda moved: moved @ np.c_[list(figure.along)]
        )
        if isinstance(figure, measure.MeanDeflection):
            faces = surface(level.mesh, level.mesh.facets_of(figure.faces))
            return lambda own: faces.mean(faces.sample(own.displacement))[None], norm
        place = level.locator.find(np.array(figure.at))
        return lambda own: place.read(own.displacement)[None], norm
    assert isinstance(figure, measure.Stress | measure.Strain)
    place = level.locator.find(np.array(figure.at), getattr(figure, "solid", None))
    solid, which = int(level.mesh.tet_solids[place.tet]), figure.component

    def tensors(own: Solution) -> Floats:
        stress = place.read(own.stress_in(solid))
        if isinstance(figure, measure.Stress):
            return stress[None]
        share = 1.0 if level.mesh.stiffness is None else level.mesh.stiffness[place.tet]
        return elastic_strain(stress, level.materials[solid - 1])[None] / share

    if which in ("von_mises", "tresca"):
        return tensors, by_von_mises
    if which in ("max_principal", "min_principal"):
        return tensors, by_opening
    return tensors, lambda stress: component(stress, which)[..., None]
