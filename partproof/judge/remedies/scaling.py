"""How the stress and the flexibility of a wall fall as it is made so many times as thick."""

import math

from partproof.judge.remedies.origins import Origins
from partproof.judge.remedies.wall import Wall


def gain(wall: Wall, times: float, mode: str, origins: Origins, inward: bool = False) -> float:
    """The times that the factor of a stress, of buckling or of a lug grows."""
    applied, own_mass, imposed = origins
    bending = {"buckling": 1.0, "lug": 0.0}.get(mode, wall.bending)
    area = times ** (1 + wall.is_round)
    if mode == "buckling":
        # Once it is thicker than it is wide, a strut buckles the other way.
        depth = times if wall.is_round else min(times, max(wall.width / wall.thickness, 1))
        left = 1 / (area * depth)
    elif wall.bore and mode != "lug":
        left = _held(wall, 1, mode) / _held(wall, times, mode)
    else:
        stretched, bent = _left(wall, times, inward)
        left = (1 - bending) * stretched + bending * bent
    # Bent as far as before, a thicker wall is strained more.
    return 1 / ((applied + own_mass * area) * left + imposed * (1 - bending + bending * times))


def stiffening(wall: Wall, times: float, origins: Origins, share: float, inward: bool) -> float:
    """The times that a sag falls. Walls like this have that `share` of the strain energy."""
    stretched, bent = _left(wall, times, inward)
    # A linear stress has a third of an even one's energy.
    bending = wall.bending**2 / (wall.bending**2 + 3 * (1 - wall.bending) ** 2)
    left = (1 - bending) * stretched + bending * bent / times
    loads = origins.applied + origins.own_mass * times ** (1 + wall.is_round)
    return 1 / (loads * (1 - share + share * left) + origins.imposed)


def _left(wall: Wall, times: float, inward: bool) -> tuple[float, float]:
    """The shares that are left of its membrane stress, and of the stress that changes sign."""
    if wall.is_round:
        return times**-2, times**-3
    old, new = wall.thickness, times * wall.thickness
    twisted = _torsion_modulus(old, wall.width) / _torsion_modulus(new, wall.width)
    bent = math.sqrt((1 - wall.twist) * times**-4 + wall.twist * twisted**2)
    if not inward:
        return 1 / times, bent
    # What is added inside a tube lies nearer to its axis, and leaves a smaller bore.
    area, modulus = (
        (1 - (1 - 2 * old / wall.across) ** n) / (1 - (1 - 2 * new / wall.across) ** n)
        for n in (2, 4)
    )
    return (1 - wall.opposed) * area + wall.opposed * modulus, bent


def _torsion_modulus(one: float, other: float) -> float:
    """Of a rectangle with the sides a ≥ b: a b² / (3 + 1.8 b / a) (Timoshenko; from memory)."""
    b, a = sorted((one, other))
    return a * b**2 / (3 + 1.8 * b / a)


def _held(wall: Wall, times: float, mode: str) -> float:
    """In proportion to the pressure that a vessel holds: by Lamé, or once all of it yields."""
    assert wall.bore is not None
    ratio, power = 1 + times * wall.thickness / wall.bore.radius, 2 + (wall.bore.kind == "sphere")
    return math.log(ratio) if mode == "collapse" else 1 - ratio**-power
