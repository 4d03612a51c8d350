"""Regions of high stress, each told as converged, unconverged or singular."""

import dataclasses
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from partproof.analysis.duty.duty import counted
from partproof.analysis.stress.usage import sharing_error
from partproof.findings import HotSpot, Status
from partproof.mesh.elements import Floats
from partproof.refine.elastic.cut_places import ROUNDED
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.refine.maxima import Maximum, maximum_of, outside_zones, regions
from partproof.refine.size_request import SizeRequest
from partproof.solve.elastic.tensors import von_mises

# Of the peak: the lowest lesser peak, and the lowest singular spot, that are worth listing.
_LOWEST_PEAK = 0.7
_LOWEST_SINGULAR = 0.25
# More bury the spot that governs, and each lesser peak asks for elements.
_MOST_PEAKS = 4
_MOST_SINGULAR = 8
# A lesser peak sets no factor, and is allowed up to so many times the error.
_MOST_EASED = 3
# The stress beside a singular place is stated at this share of its zone's reach.
_STATED = 0.5
# Of a structural stress: what no finer mesh shows, since the first mesh places the cuts.
_OF_STATIONS = 0.005


@dataclass(frozen=True)
class _LesserPeak:
    top: Maximum
    error: float
    # Of the peak: how far below that it lies.
    gap: float

    def allowed(self, target: float) -> float:
        return float(np.clip(self.gap / 3, target, _MOST_EASED * target))


def spot_at(
    solved: SolvedMesh, case: str, top: Maximum, status: Status, error: float | None
) -> HotSpot:
    faces = np.unique(solved.mesh.facet_faces[(solved.mesh.facets == top.node).any(axis=1)])
    at = tuple(top.at.tolist())
    return HotSpot(
        top.value, at, status, error, tuple(faces.tolist()), _solid(solved, case, top.node)
    )


def _solid(solved: SolvedMesh, case: str, node: int) -> int:
    """The solid whose stress a node shows."""
    sides = solved.solutions[case].solid_stress
    return max(sides, key=lambda s: np.nan_to_num(von_mises(sides[s][node]), nan=-1), default=1)


def lesser_tops(solved: SolvedMesh, case: str) -> list[Maximum]:
    masked = outside_zones(solved, solved.solutions[case].von_mises)
    tops: list[Maximum] = []
    for nodes in regions(solved, masked, _LOWEST_PEAK, 2 * _MOST_PEAKS):
        top = maximum_of(solved, masked, solved.nodal_error(case), nodes)
        assert top is not None
        apart = all(math.dist(top.at, t.at) > 2 * solved.node_sizes[top.node] for t in tops)
        # A maximum on a zone's rim is the foot of the singular spot, which is listed as that.
        if not tops or (apart and not np.any(top.at != solved.mesh.points[top.node])):
            tops.append(top)
    return tops[1:_MOST_PEAKS]


def _lesser_peaks(
    solved: SolvedMesh, previous: SolvedMesh | None, case: str
) -> Iterator[_LesserPeak]:
    peak = solved.solutions[case].von_mises[solved.depth >= 1].max(initial=1e-300)
    for top in lesser_tops(solved, case):
        change = 0.0
        if previous is not None and not solved.is_solved_twice(top.node):
            before = previous.locator.find(top.at).read(previous.solutions[case].von_mises)
            change = abs(top.value - float(before))
        yield _LesserPeak(top, max(change, top.error_estimate) / top.value, 1 - top.value / peak)


def lesser_spots_request(
    solved: SolvedMesh, previous: SolvedMesh | None, target: float
) -> SizeRequest:
    """What it takes to settle the local maxima below the peak."""
    request, cycle = SizeRequest(), counted(solved.model)
    for case in (
        [keys[cycle.shown] for keys in cycle.key_sets(solved)] if cycle else solved.solutions
    ):
        for lesser in _lesser_peaks(solved, previous, case):
            if previous is None or lesser.error > lesser.allowed(target):
                request |= lesser.top.request(solved, lesser.allowed(target))
    return request


def lesser_spots(
    solved: SolvedMesh, previous: SolvedMesh | None, case: str, target: float
) -> list[HotSpot]:
    spots = []
    for lesser in _lesser_peaks(solved, previous, case):
        settled = previous is not None and lesser.error <= lesser.allowed(target)
        spots.append(
            spot_at(
                solved, case, lesser.top, "converged" if settled else "unconverged", lesser.error
            )
        )
    return spots


def _structural(
    solved: SolvedMesh, previous: SolvedMesh | None, case: str
) -> tuple[Floats, Floats]:
    """Each cut's structural stress, or -1 where it missed the part, and its error in MPa."""

    def on(level: SolvedMesh) -> tuple[Floats, Floats]:
        assert level.cuts is not None
        cut = level.across_cuts(level.solutions[case])
        stress, valid = level.cuts.highest(von_mises(cut.stress)), np.isfinite(cut.error)
        return np.where(valid, stress, -1), np.where(valid, cut.error, 0) * stress

    stress, error = on(solved)
    error = np.maximum(error, abs(stress - on(previous)[0]) if previous else 0)
    return stress, np.hypot(error, max(_OF_STATIONS, sharing_error(solved)) * stress)


def with_structural(
    spot: HotSpot, solved: SolvedMesh, previous: SolvedMesh | None, case: str
) -> HotSpot:
    """A peak on a notch that may yield, with the structural stress of that notch."""
    if (cuts := solved.cuts) is None:
        return spot
    stress, error = _structural(solved, previous, case)
    own = cuts.stations.places[cuts.station] == ROUNDED
    own &= np.isin(cuts.stations.faces[cuts.station, 0], spot.faces) & (stress > 0)
    if not own.any():
        return spot
    top = np.where(own, stress, -1).argmax()
    share = float(error[top] / stress[top])
    return dataclasses.replace(spot, structural_stress=float(stress[top]), structural_error=share)


def singular_spots(
    solved: SolvedMesh, previous: SolvedMesh | None, case: str, peak: float
) -> list[HotSpot]:
    """Each singular place that carries stress, the worst first, with its structural stress."""
    stress, cuts = solved.solutions[case].von_mises, solved.cuts
    depth, reach, owners = solved.zoning
    masked = {rim: outside_zones(solved, stress, rim=rim).values for rim in (_STATED, 1.0)}
    structural, errors = _structural(solved, previous, case) if cuts else np.empty((2, 0))
    cut_places = cuts.stations.places[cuts.station] if cuts else np.empty(0)
    spots = []
    for index, place in enumerate(solved.zones.places):
        core = np.flatnonzero((owners == index) & (depth < 0.2))
        own = np.where(cut_places == index, structural, -1)
        carried = float(own.max(initial=-1))
        if not len(core) or max(stress[core].max(), carried) <= _LOWEST_SINGULAR * peak:
            continue
        error = None
        if cuts and carried > 0:
            cut = own.argmax()
            error = float(errors[cut] / carried)
            gaps = np.linalg.norm(solved.mesh.points[core] - cuts.origins[cut], axis=1)
            core = core[gaps <= gaps.min() + 1.5 * max(cuts.wall[cut], cuts.half_width[cut])]
        top = int(core[stress[core].argmax()])
        # An idealised place's reach is the user's own statement of where the model is true again.
        rim = 1.0 if place.idealised else _STATED
        inner = (owners == index) & (depth < rim)
        a, b = solved.links
        beside = np.concatenate(
            [b[inner[a]], a[inner[b]], np.flatnonzero((owners == index) & (depth < 1))]
        )
        worst = int(beside[masked[rim][beside].argmax()])
        spots.append(
            HotSpot(
                von_mises=float(max(stress[inner].max(), masked[rim][worst])),
                at=tuple(solved.mesh.points[top].tolist()),
                status="singular",
                error=None,
                faces=place.faces,
                solid=_solid(solved, case, top),
                reason=place.cause.reason,
                remedy=place.cause.remedy,
                distance=float(rim * (reach[worst] or reach[top])),
                stress_at_distance=float(max(masked[rim][worst], 0)),
                structural_stress=carried if carried >= 0 else None,
                structural_error=error,
            )
        )
    spots.sort(key=lambda spot: -(spot.structural_stress or spot.stress_at_distance or 0))
    return spots[:_MOST_SINGULAR]
