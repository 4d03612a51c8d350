"""A snap arm's shape, and beam theory integrated along it (Castigliano).

The arm rises along z from its base at z = 0. Its front, which carries the hook, is at x = 0 on
the plane of symmetry, and it is bent towards +x.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from math import cos, degrees, radians, sin, sqrt, tan

from partproof.analytic.joints import snap_fits
from partproof.analytic.members import sections

# The load spreads from the fillet into the base inside this half-angle, as under a bolt's head.
# For a plate on a half-plane it gives a root as soft as 0.43 thicknesses more of arm; the
# elastic solution is 0.44.
SPREAD = radians(30)
RECTANGLE_SHEAR_FACTOR = 6 / 5


@dataclass(frozen=True)
class Flat:
    """A rectangle or a symmetric trapezoid between x = `front` and x = `back`."""

    front: float
    back: float
    width: float
    back_width: float

    @property
    def thickness(self) -> float:
        return self.back - self.front

    @property
    def mean_width(self) -> float:
        return (self.width + self.back_width) / 2

    def area(self) -> float:
        return sections.trapezoid_area(self.width, self.back_width, self.thickness)

    def inertia(self) -> float:
        if self.width == self.back_width:
            return sections.rectangle_inertia(self.width, self.thickness)
        return sections.trapezoid_inertia(self.width, self.back_width, self.thickness)

    def fibres(self) -> tuple[float, float]:
        """Distances from the neutral axis to the front and to the back."""
        front = sections.trapezoid_centroid(self.width, self.back_width, self.thickness)
        return front, self.thickness - front

    def middle_fibre(self) -> float:
        """The farthest fibre on the plane of symmetry."""
        return max(self.fibres())

    def corners(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The front and the back corner on the side y > 0."""
        return (self.front, self.width / 2), (self.back, self.back_width / 2)

    def flat_share(self) -> float:
        return 1.0

    def shear_area(self) -> float:
        return self.area() / RECTANGLE_SHEAR_FACTOR

    def grown(self, by: float, sideways: float = 0.0) -> "Flat":
        widths = (self.width + 2 * sideways, self.back_width + 2 * sideways)
        return Flat(self.front - by, self.back + by, *widths)


@dataclass(frozen=True)
class Arc:
    """A ring segment from x = `front` to `back` on y = 0, with its axis at x = -`radius`."""

    front: float
    back: float
    radius: float
    angle: float

    @property
    def thickness(self) -> float:
        return self.back - self.front

    @property
    def mean_radius(self) -> float:
        return self.radius + (self.front + self.back) / 2

    @property
    def mean_width(self) -> float:
        return self.mean_radius * radians(self.angle)

    @property
    def ring(self) -> tuple[float, float, float]:
        return self.radius + self.front, self.radius + self.back, self.angle

    def area(self) -> float:
        return sections.ring_segment_area(*self.ring)

    def inertia(self) -> float:
        return sections.ring_segment_inertia(*self.ring)

    def fibres(self) -> tuple[float, float]:
        return (
            sections.ring_segment_concave_fibre(*self.ring),
            sections.ring_segment_convex_fibre(*self.ring),
        )

    def middle_fibre(self) -> float:
        return sections.ring_segment_convex_fibre(*self.ring)

    def corners(self) -> tuple[tuple[float, float], tuple[float, float]]:
        half = radians(self.angle) / 2
        front, back = ((r * cos(half) - self.radius, r * sin(half)) for r in self.ring[:2])
        return front, back

    def flat_share(self) -> float:
        """The part of the inertia that the wall would have if it were unrolled."""
        return min(1, sections.rectangle_inertia(self.mean_width, self.thickness) / self.inertia())

    def shear_area(self) -> float:
        """The wall's own inertia shears across it; the arc's rise needs a flow along it."""
        across = RECTANGLE_SHEAR_FACTOR * self.flat_share() ** 2 / self.area()
        # The integral of (Q / I)² / d over a shallow arc.
        along = self.thickness * (self.mean_width / 2) ** 7 * 4 / 945
        return 1 / (across + along / (self.inertia() * self.mean_radius) ** 2)

    def grown(self, by: float, sideways: float = 0.0) -> "Arc":
        angle = min(360, self.angle + degrees(2 * sideways / self.mean_radius))
        return Arc(max(self.front - by, -self.radius), self.back + by, self.radius, angle)


Section = Flat | Arc


@dataclass(frozen=True)
class Arm:
    """A tapered arm with a hook, filleted front and back, on a base held on its underside.

    The hook stands `hook` proud of the front. Its crest is `land` long, and centred at `length`,
    where thickness and width have fallen to their ratios of the root's.
    """

    root: Section
    length: float
    hook: float
    land: float
    lead_angle: float
    return_angle: float
    fillet: float
    base: float
    thickness_ratio: float = 1.0
    width_ratio: float = 1.0

    def levels(self) -> tuple[float, float, float, float]:
        """Heights of the foot of the return ramp, both ends of the crest, and the tip."""
        low, high = self.length - self.land / 2, self.length + self.land / 2
        ramp = 0 if self.return_angle == 90 else self.hook / tan(radians(self.return_angle))
        return low - ramp, low, high, high + self.hook / tan(radians(self.lead_angle))

    def section(self, height: float, proud: float = 0.0) -> Section:
        """The section at a height, with the hook standing `proud` there."""
        along = min(height, self.length + self.land / 2) / self.length
        back = self.root.thickness * (1 - along * (1 - self.thickness_ratio))
        share = 1 - along * (1 - self.width_ratio)
        if isinstance(self.root, Arc):
            return Arc(-proud, back, self.root.radius, self.root.angle * share)
        return Flat(-proud, back, self.root.width * share, self.root.back_width * share)

    def outline(self) -> list[tuple[float, Section]]:
        """Heights and sections, between which the arm's faces are straight."""
        heights = (0, *self.levels())
        prouds = (0, 0, self.hook, self.hook, 0)
        return [(z, self.section(z, proud)) for z, proud in zip(heights, prouds, strict=True)]

    def footprint(self) -> Section:
        """Where the fillets meet the base. A trapezoid's sides run on at their slope."""
        grown = self.root.grown(self.fillet)
        if isinstance(grown, Arc):
            return grown
        flare = (grown.back_width - grown.width) * self.fillet / self.root.thickness
        return Flat(grown.front, grown.back, grown.width - flare, grown.back_width + flare)

    def volume(self) -> float:
        """Of the arm, its hook and its fillet."""
        body = _integral(lambda z: self._hooked(z).area(), 0, *self.levels())

        def fillet_area(turn: float) -> float:
            section = self.section(self.fillet * (1 - sin(turn)))
            extra = section.grown(self.fillet * (1 - cos(turn))).area() - section.area()
            return extra * self.fillet * cos(turn)

        return body + _integral(fillet_area, 0, radians(90))

    def bending_flexibility(self) -> float:
        """Of the tapered arm alone, as the handbooks have it: 1 if it is uniform."""
        return self._moment_integral(self.section, 2, 0, self.length)

    def flexibility(self, poisson: float) -> float:
        """With the hook, the fillet, the base, shear and the arm's width."""
        foot, low, _, _ = self.levels()
        bending = self._moment_integral(self._hooked, 2, 0, foot, low, self.length)
        shear = _integral(lambda z: 1 / self._carrying(z).shear_area(), *self._stretches())
        shear *= 6 * (1 + poisson) * self.root.inertia() / self.length**3
        plate = snap_fits.plate_stiffening(
            self.root.mean_width, self.length, poisson, self.root.flat_share()
        )
        root = self._moment_integral(self._carrying, 2, *self._stretches()) - bending
        return snap_fits.total_flexibility(bending, root, shear, plate)

    def hook_turn(self, deflection: float) -> float:
        """The hook's rotation in degrees."""
        slope, sag = (self._moment_integral(self._carrying, n, *self._stretches()) for n in (1, 2))
        return degrees(deflection / self.length * slope / sag)

    def compliances(self, height: float, poisson: float) -> tuple[float, float, float]:
        """Times E, at a height on the hook: sag and slope by a force there, slope by a moment."""
        limits = (*(z for z in (*self._stretches(), self.levels()[2]) if z < height), height)

        def integral(power: int) -> float:
            return _integral(
                lambda z: (height - z) ** power / self._carrying(z).inertia(), *limits, panels=3
            )

        bending = self._moment_integral(self._carrying, 2, *self._stretches())
        return integral(2) * self.flexibility(poisson) / bending, integral(1), integral(0)

    def modulus(self, height: float) -> float:
        """The least section modulus at a height below the hook."""
        section = self.section(height)
        return sections.section_modulus(section.inertia(), max(section.fibres()))

    def weakest_height(self) -> float:
        """Where the bending strain is greatest: at the root, unless the taper is strong."""
        heights = [self.levels()[0] * step / 100 for step in range(101)]
        return max(heights, key=lambda z: (self.length - z) / self.modulus(z) * (1 - 1e-9 * z))

    def _hooked(self, height: float) -> Section:
        foot, low, high, tip = self.levels()
        if height <= foot:
            return self.section(height)
        rising = (height - foot) / (low - foot) if height < low else 1
        return self.section(height, self.hook * min(rising, (tip - height) / (tip - high)))

    def _carrying(self, height: float) -> Section:
        """The material that carries the moment, down through the fillet and into the base."""
        if height >= self.fillet:
            return self._hooked(height)
        parting = self.fillet * (1 - sin(SPREAD))
        on_fillet = max(height, parting)
        growth = self.fillet - sqrt(self.fillet**2 - (self.fillet - on_fillet) ** 2)
        growth += (on_fillet - height) * tan(SPREAD)
        return self.section(on_fillet).grown(growth, sideways=max(0, -height) * tan(SPREAD))

    def _stretches(self) -> tuple[float, ...]:
        foot, low, _, _ = self.levels()
        # Ten thicknesses down, the base has nothing more to add.
        depth = min(self.base, 10 * self.root.thickness)
        parting = self.fillet * (1 - sin(SPREAD))
        return -depth, -depth / 4, 0, parting, self.fillet, foot, low, self.length

    def _moment_integral(
        self, section: Callable[[float], Section], power: int, *heights: float
    ) -> float:
        inertia = self.root.inertia()

        def integrand(z: float) -> float:
            return (1 - z / self.length) ** power * inertia / section(z).inertia()

        return 3 * _integral(integrand, *heights) / self.length


def _integral(function: Callable[[float], float], *limits: float, panels: int = 8) -> float:
    """Two-point Gauss rule on each stretch between the limits, where `function` must be smooth."""
    total = 0.0
    for start, end in pairwise(limits):
        step = (end - start) / panels
        points = (n + 0.5 + side / sqrt(12) for n in range(panels) for side in (-1, 1))
        total += step / 2 * sum(function(start + step * point) for point in points)
    return total
