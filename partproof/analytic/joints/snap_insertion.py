"""A snap arm's ride over a round, rigid rim, with friction.

Beside the handbook's F tan(α + atan μ) it counts where on the ramp the rim touches, the hook's
rotation, and the moment of the axial force, which acts off the arm's axis.
"""

from functools import lru_cache
from math import atan, cos, degrees, radians, tan

from partproof.analytic.formula import Angle, Force, Length, Ratio, Stiffness, formula
from partproof.analytic.joints.snap_arms import Arm

_STEPS = 20
# The hook's rotation changes the ramp's angle and so the forces; each pass gains a digit.
_PASSES = 6


@formula("W", stiffness="k", deflection="y", angle="α", friction="μ", relief="ρ", ratio="τ")
def riding_force(
    stiffness: Stiffness, deflection: Length, angle: Angle, friction: Ratio, relief: Ratio
) -> Force:
    """Axial force on a ramp at its turned angle.

    `relief` is the side force that a unit of axial force is worth, by the moment that it adds.
    """
    ratio = tan(radians(angle) + atan(friction))
    return stiffness * deflection * ratio / (1 + relief * ratio)


@lru_cache(maxsize=8)
def ramp_peak(
    arm: Arm, modulus: float, poisson: float, rim: float, friction: float, inward: bool
) -> float | None:
    """The most force on the way in or out, past a rim of that radius. None if the hook jams."""
    foot, low, high, tip = arm.levels()
    drawn, start, end = (arm.lead_angle, tip, high) if inward else (arm.return_angle, foot, low)
    sense, forces = 1 if inward else -1, []
    for step in range(1, _STEPS + 1):
        height, proud = start + (end - start) * step / _STEPS, arm.hook * step / _STEPS
        sag, slope, turning = (c / modulus for c in arm.compliances(height, poisson))
        offset, turn = proud + arm.root.fibres()[0], 0.0
        for _ in range(_PASSES):
            angle = drawn + sense * degrees(turn)
            needed = proud - rim * (1 - cos(radians(angle))) - offset * (1 - cos(turn))
            # Its lever is the offset at the hook, and shrinks by the deflection towards the root.
            lever = offset - 0.8 * needed
            relief, lean = -sense * lever * slope / sag, radians(angle) + atan(friction)
            if cos(lean) <= 0 or 1 + relief * tan(lean) <= 0:
                return None
            force = riding_force(1 / sag, max(needed, 0), angle, friction, relief)
            side = force / tan(lean) if force else 0
            turn = side * slope - sense * force * (offset - 2 / 3 * needed) * turning
        forces.append(force)
    return max(forces)
