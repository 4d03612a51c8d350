"""The library's materials with which a part would pass, from the stress that it has."""

import math
import re
from collections.abc import Iterator

import numpy as np

from partproof.analysis.analysed import Analysed
from partproof.analysis.stress.endurance import endurance_of
from partproof.analysis.stress.failure_rules import static_strength
from partproof.findings import FailureMode, Remedy
from partproof.judge.modes import buckling
from partproof.judge.remedies.shortfall import Shortfall
from partproof.materials import Material
from partproof.materials.layers import has_layers, strengths_across, weakest_share
from partproof.materials.lookup import library
from partproof.model.model import Model
from partproof.model.supports import Spring, moves
from partproof.refine.elastic.temperatures import in_each_case, is_warmed
from partproof.units.display import number

# Grades that are no stock for a part, and those that are sold to be welded.
_NOT_STOCK = re.compile(r"(?i)thesis|wire")
_WELDABLE = re.compile(r"S\d|ASTM A(36|572)|AISI 3|1\.4[345]")
# Within these, of Poisson's ratio and of the modulus, the stress stays as it is.
_SAME_RATIO, _SAME_MODULUS = 0.021, 0.1
# Times the new factor: an ideal buckling load above this takes under 5 % from it.
_FAR_FROM_BUCKLING = 20.0
# Of the wall: under a sag like this, stretch changes the stress by less than 5 %.
_SAG = 0.3
# Of an ideal buckling load, which a part that fails may have from its first mesh alone.
_TOO_STIFF = 1.5


def other_materials(short: Shortfall) -> Iterator[Remedy]:
    """The next in the library that passes, the weakest of its kind, and that of another kind."""
    if (found := short.found) is None or (solid := _solid_of(short, found)) is None:
        return
    old, section = found.plan.materials[solid - 1], found.plan.sections[solid - 1]
    passing: list[tuple[Material, dict[str, float]]] = []
    hot = _hottest(short, found, solid)
    for listed in _stock(old, bool(found.model.welds)):
        new = listed.at_thickness(old.thickness or section.thickness, flat=section.flat)
        gains = _gains(short, found, solid, hot, old, new)
        # Buckling may be too far off to be listed, and yet decide in a softer material.
        stands = found.buckling_margin * gains.get("buckling", 1) >= short.aim / short.required
        if (
            short.mode.name in gains
            and (stands or found.buckling_margin < 1)
            and all(
                own.factor * gains[own.name] >= own.required * short.aim / short.required
                for own in short.result.failure_modes
                if own.name in gains and own.factor and own.required
            )
        ):
            passing.append((new, gains))
    alike = [own for own in passing if own[0].kind == old.kind]
    unlike = [own for own in passing if own[0].kind != old.kind]
    weakest = (min(rows, key=lambda r: r[1][short.mode.name]) for rows in (alike, unlike) if rows)
    which = (
        f"solid {solid}" if len(set(found.model.materials(len(found.plan.materials)))) > 1 else "it"
    )
    for new, gains in {own[0].name: own for own in (*alike[:1], *weakest)}.values():
        factor = short.factor * gains[short.mode.name]
        key = "ultimate" if new.is_brittle else "yield"
        yield short.remedy(
            "material",
            f"Make {which} of {new.name}, whose {key} strength is "
            f"{number(static_strength(new), 3)} MPa.",
            factor,
            new.name,
            exact=which == "it" and _keeps_its_stress(short, found, old, new, factor),
            mended=list(gains),
        )


def _solid_of(short: Shortfall, found: Analysed) -> int | None:
    materials, mesh = found.plan.materials, found.solved.mesh
    if len(materials) == 1:
        return 1
    if short.mode.at is None:
        return None
    corners = mesh.points[mesh.tets[:, :4]].mean(axis=1)
    return int(mesh.tet_solids[np.linalg.norm(corners - short.mode.at, axis=1).argmin()])


def _stock(old: Material, is_welded: bool) -> list[Material]:
    """In the library's order, from the present one on. A metal is no remedy for a moulding."""
    every = list({own.name: own for own in library().values()}.values())
    start = next((n for n, own in enumerate(every) if own.name == old.name), 0)
    return [
        own
        for own in every[start:] + every[:start]
        if own.name != old.name
        and not (_NOT_STOCK.search(own.name) or own.source.startswith("A bare grade"))
        and (own.is_plastic, own.is_brittle) in ((old.is_plastic, False), _nature(old))
        and has_layers(own) == has_layers(old)
        and (not is_welded or (own.kind == old.kind and _WELDABLE.match(own.name)))
    ]


def _nature(material: Material) -> tuple[bool, bool]:
    return material.is_plastic, material.is_brittle


def _hottest(short: Shortfall, found: Analysed, solid: int) -> float:
    if (solved := short.result.highest_temperature) is not None:
        return solved
    if not is_warmed(found.model):
        return 20.0
    return float(in_each_case(found.model, None, solid, found.solved.mesh.points).max())


def _imposed_growth(model: Model, old: Material, new: Material) -> float:
    """Of the stress that a travel or heat causes: with E, or with E times the expansion."""
    strains = [1.0] * bool(model.fits or any(map(moves, model.supports)))
    if is_warmed(model) and old.thermal_expansion:
        strains.append((new.thermal_expansion or math.inf) / old.thermal_expansion)
    return new.youngs_modulus / old.youngs_modulus * max(strains, default=1.0)


def _gains(
    short: Shortfall, found: Analysed, solid: int, hot: float, old: Material, new: Material
) -> dict[str, float]:
    """By mode, the times that its factor would grow. Empty if the part is too hot for it."""
    duration = found.model.duration
    if hot > new.highest_temperature or not static_strength(old):
        return {}

    def ratio(of: str) -> float:
        return float(getattr(new, of)(duration, hot) / max(getattr(old, of)(duration, hot), 1e-9))

    strength = (static_strength(new) or 0) / (static_strength(old) or 1)
    stiffness = new.youngs_modulus / old.youngs_modulus * ratio("creep_stiffness")
    applied, own_mass, imposed = short.origins
    forces = applied + own_mass * (new.density or old.density or 1) / (
        old.density or new.density or 1
    )
    eased = 1 / (forces + (imposed and imposed * _imposed_growth(found.model, old, new)))
    at_once = strength * eased * float(new.strength_left(hot) / max(old.strength_left(hot), 1e-9))
    gains = dict.fromkeys(("yield", "collapse", "fracture"), at_once)
    gains["creep"] = strength * eased * ratio("lasting_share")
    gains["buckling"] = eased * _against_buckling(found, stiffness, strength)
    if has_layers(old):
        across = strengths_across(new)[0] / strengths_across(old)[0]
        gains["layers"] = across * eased * ratio("lasting_share")
        if any(buckling.of_layers(found)):
            gains["layers"] = min(gains["layers"], gains["buckling"])
    gains["lug"] = eased * min(
        strength, (new.ultimate_strength or 0) / (old.ultimate_strength or 1e9)
    )
    if found.is_forced:
        stiffer = 1 / (forces / stiffness + imposed)
        gains |= {own.criterion.name: stiffer for own in found.limits if own.is_deflection}
    if _tires_as_its_material(found, short.result.governing_mode):
        cycle, size = found.model.cycle, found.plan.sections[solid - 1].thickness
        assert cycle is not None
        limits = (endurance_of(cycle, own, size).median_limit for own in (new, old))
        gains["fatigue"] = eased * min(strength, next(limits) / next(limits))
        gains["fatigue"] *= weakest_share(new) / weakest_share(old) if has_layers(old) else 1
    return gains


def _against_buckling(found: Analysed, stiffness: float, strength: float) -> float:
    """By Rankine, a member's share of its ideal load goes with the modulus, and the rest with the
    strength. A plate or a shell gains no more than its modulus does."""
    each = [own.found.factors for own in found.stability if own.found.factors.real]
    least = min(each, key=lambda own: own.least, default=None)
    if least is None or least.real is None or least.real.kind.name != "member":
        return min(stiffness, math.sqrt(stiffness * strength))
    ideal = min(_TOO_STIFF * least.least / (least.stiffness * least.perfect), 1.0)
    return 1 / (ideal / stiffness + (1 - ideal) / strength)


def _tires_as_its_material(found: Analysed, mode: FailureMode | None) -> bool:
    """A weld's toe tires alike in any steel, and a limit that is given stays."""
    cycle = found.model.cycle
    is_toe = mode is not None and mode.name == "fatigue" and bool(found.plan.welded)
    return cycle is not None and cycle.endurance_limit is None and not is_toe


def _keeps_its_stress(
    short: Shortfall, found: Analysed, old: Material, new: Material, factor: float
) -> bool:
    model = found.model
    if not (short.is_firm and short.mode.name == "yield" and len(found.plan.materials) == 1):
        return False
    perfect = min((own.found.factors.perfect for own in found.stability), default=math.inf)
    return (
        old.is_ductile
        and new.kind == old.kind
        and abs(new.poissons_ratio - old.poissons_ratio) < _SAME_RATIO
        and abs(new.youngs_modulus / old.youngs_modulus - 1) < _SAME_MODULUS
        and not (model.cycle or model.welds or any(isinstance(s, Spring) for s in model.supports))
        and perfect > _FAR_FROM_BUCKLING * factor
        and (short.result.max_displacement or 0) * short.required < _SAG * found.solved.body.wall
    )
