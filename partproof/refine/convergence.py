"""A figure read from one mesh, and followed from mesh to mesh until it settles."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from partproof.mesh.elements import Floats
from partproof.refine.energy_error import Surroundings
from partproof.refine.maxima import Maximum
from partproof.refine.mesh_level import MeshLevel, spacing_near
from partproof.refine.size_request import SizeRequest

# Of the target: a field whose own error estimate is below this is resolved as it is.
_RESOLVED = 0.3
# Of the last change: the least that is taken to remain, as if the elements had only been halved.
_LEAST_SHARE = 1 / 3
# Curved facets meet at slight kinks, which leave this in a peak though no estimate sees it.
# Cubic elements feel more of them. At a singular spot's foot both orders share that spot's error.
_LEAST_ERROR, _LEAST_IF_CUBIC, _LEAST_AT_A_FOOT = 0.001, 0.003, 0.01
# Errors within this ratio of each other are the same.
_LEVEL = 1.1
# Elements that have shrunk by less than this have put a figure to no test.
_TESTING = 1.15
# A figure with a margin is allowed twice the error on each further mesh, up to so many times the
# target, and a share of that margin. Less costs whole meshes, most of all at singular spots.
_MOST_EASED, _OF_MARGIN = 8, 1 / 3
# A peak is eased only once its meshes have become dear: so many times, or as their price grows. One
# at the foot of a singular spot always is, since it lies only where that spot's zone ends.
_EASED_IF_DEAR, _EASED_BY_PRICE = 3, 1.5
# Meshes that are spent on a corner beside a notch, however dear.
_AT_A_CORNER = 4


@dataclass(frozen=True, eq=False)
class Reading:
    """`request(target)` says how to refine so that the error falls below that share of `scale`."""

    value: float
    scale: float
    error_estimate: float
    request: Callable[[float], SizeRequest]
    singular: bool = False
    maximum: Maximum | None = None
    around: Surroundings | None = None
    # A share of the value, besides its estimate, that only a finer mesh all over would remove.
    sharing: float = 0.0
    # Of a further mesh, in long waits.
    price: float = 0.0
    # Whether it may lie on a kink of the field, where two meshes can agree by chance.
    is_kinked: bool = False

    @property
    def is_dear(self) -> bool:
        return self.price > 1

    def with_sharing_counted(self) -> "Reading":
        return replace(
            self,
            error_estimate=max(self.error_estimate, self.sharing * abs(self.value)),
            request=lambda target: self.request(target) | SizeRequest(overall=True),
        )

    def request_around(self, level: MeshLevel, target: float) -> SizeRequest:
        """Refine the surroundings, if they could shift the value by that share of `scale`."""
        if self.around is None or self.around.pollution * abs(self.value) <= target * self.scale:
            return SizeRequest()
        return self.around.request(level)


NOTHING = Reading(math.nan, 1.0, math.inf, lambda _: SizeRequest(), singular=True)


@dataclass
class Track:
    """One measure through the meshes. `asked` is the error allowed on it."""

    asked: float
    history: list[float] = field(default_factory=list)
    reading: Reading = field(init=False)
    # The larger of what the last change implies and the last mesh's own estimate, as a fraction.
    error: float = math.inf
    settled: bool = False
    # The share by which it could be off and change no answer.
    margin: float = 0.0
    _estimates: list[float] = field(default_factory=list)
    _meshes: list[Floats] = field(default_factory=list)

    @property
    def target(self) -> float:
        return self._target_on(len(self.history))

    @property
    def needs_elements(self) -> bool:
        """A figure of the whole part may only await a second mesh, and that need not be finer."""
        reading = self.reading
        if len(self.history) > 1 or reading.maximum is not None or not reading.is_dear:
            return True
        return not 0 < reading.error_estimate <= self._target_on(2) * reading.scale

    def _target_on(self, mesh: int) -> float:
        most: float = _MOST_EASED
        by_price = min(max(_EASED_BY_PRICE * self.reading.price, _EASED_IF_DEAR), most)
        if (top := self.reading.maximum) is not None and not top.at_a_foot:
            most = by_price if self.reading.is_dear else 1
        if self.reading.around and self.reading.around.is_of_a_corner:
            # The section between the corner and the notch settles no sooner than this does.
            most = by_price if self.reading.is_dear and mesh > _AT_A_CORNER else 1
        doublings = mesh - (top is not None) + self.reading.is_dear
        eased = self.asked * min(2.0**doublings, most)
        return max(self.asked, min(eased, _OF_MARGIN * self.margin))

    @property
    def value(self) -> float:
        return self.history[-1]

    def record(self, reading: Reading, level: MeshLevel, previous: MeshLevel | None) -> None:
        self._estimates.append(reading.error_estimate)
        estimates = self._estimates[-2:][0], reading.error_estimate
        self.reading = reading
        self.history.append(reading.value)
        before = self.history[-2:][0]
        change = 0.0 if before == reading.value else abs(reading.value - before)
        # A stress that stays put proves nothing unless its own elements became smaller.
        tested = self.settled or reading.error_estimate <= _RESOLVED * self.target * reading.scale
        least, besides = _LEAST_ERROR * (reading.maximum is not None), 0.0
        if reading.maximum is not None and level.is_solved_twice(reading.maximum.node):
            # The gap between the two orders is in the estimate.
            least = _LEAST_AT_A_FOOT if reading.maximum.at_a_foot else _LEAST_IF_CUBIC
            tested, change, least = True, 0.0, min(least, self.asked)
            # The kinks are a second cause, which adds to the elements' own error.
            besides = min(_LEAST_IF_CUBIC, self.asked) / 2
        elif previous is not None and reading.maximum is not None and not tested:
            left = self._left_since_coarser(level, reading.maximum.at)
            tested, change = (False, change) if left is None else (True, left)
        elif reading.maximum is None and estimates[0] > 2 * estimates[1] > 0:
            # Richardson: the change is the part of the error that its estimate has lost.
            change *= max(_LEAST_SHARE, estimates[1] / (estimates[0] - estimates[1]))
        if reading.is_kinked and len(self.history) > 2:
            # At a kink the error falls no faster than the elements' size.
            change = max(change, abs(self.history[-2] - self.history[-3]) / 2)
        self._meshes.append(level.mesh.points)
        worst = max(change, reading.error_estimate) if math.isfinite(change) else math.inf
        self.error = worst / reading.scale if reading.scale > 0 else math.inf if worst else 0.0
        self.error = max(self.error + besides, least)
        tested = tested or reading.maximum is None
        self.settled = previous is not None and tested and self.within_target

    def _left_since_coarser(self, level: MeshLevel, at: Floats) -> float | None:
        """The error implied by the change since the last mesh that was coarser here, if any was.

        A top wanders along an evenly stressed crest, onto elements that were refined earlier.
        """
        now, change = level.size_near(at), 0.0
        for nodes, value in zip(self._meshes[::-1], self.history[-2::-1], strict=True):
            change = max(change, abs(self.value - value))
            if (finer := spacing_near(nodes, at) / now) > _TESTING:
                return change * max(_LEAST_SHARE, 1 / (finer**2 - 1))
        return None

    @property
    def is_stuck(self) -> bool:
        """Whether two dear meshes have left its own estimate as it was, and too large."""
        last = self._estimates[-3:]
        is_level = len(last) == 3 and max(last) < _LEVEL * min(last)
        return is_level and self.reading.is_dear and last[-1] > self.target * self.reading.scale

    @property
    def within_target(self) -> bool:
        return self.error <= self.target and not self.reading.singular
