"""A vibration's largest motion by hand, from the static deflection as one degree of freedom."""

import numpy as np

from partproof import measure
from partproof.analysis.vibration.shaken import Shaken
from partproof.analytic import vibration as formulas
from partproof.analytic.spectra import level_at, shock_spectrum
from partproof.findings import CheckResult
from partproof.judge.checks.comparison import confirm
from partproof.model.checks import HANDBOOK, Check
from partproof.model.vibration import Vibration
from partproof.refine.dynamic.readings import Alone
from partproof.refine.elastic.readings import LargestDisplacement
from partproof.solve.dynamics.response import unbalance_force

_METHODS = {"random": "Miles", "shock": "the shock spectrum"}
# One mode stands for the part if it has this share of the static strain energy, and of the motion.
_ONE_MODE = 0.9
# Miles's spectrum is flat. It may change by so much within this ratio of the frequency.
_FLAT, _ABOUT = 1.5, 1.25
_LEANS = (
    "It leans on the FEA's static deflection, which gives the frequency by Rayleigh's quotient."
)


def one_freedom_check(shaken: Shaken, name: str) -> CheckResult:
    motion = shaken.level.motions[name]
    basis, vibration = motion.basis, motion.vibration
    squares = (2 * np.pi * basis.hertz) ** 2
    moving = motion.travel.response.of(motion.mixes).sizes
    leading = int(moving.argmax())
    # Of an unbalance's two forces, the mix that drives the leading mode.
    shares = basis.shares_of(vibration)
    static = shares @ shares[leading] / (np.linalg.norm(shares[leading]) + 1e-300) / squares
    energy = static**2 * squares
    natural = float(np.sqrt(energy.sum() / (static @ static)) / (2 * np.pi))
    furthest = float(np.linalg.norm(basis.moved(static), axis=1).max())
    # Two modes of one frequency, as a round bar has, move as one.
    alike = np.abs(basis.hertz / basis.hertz[leading] - 1) < vibration.damping_ratio
    least = min(energy[alike].sum() / energy.sum(), (moving[alike] ** 2).sum() / (moving @ moving))
    by_hand, unsuited = _by_hand(vibration, furthest, natural)
    track = shaken.found.refined.tracks[Alone(LargestDisplacement(case=name))]
    check = Check(
        f"{'RMS' if vibration.kind == 'random' else 'largest'} motion under {name}",
        measure.Deflection((0, 0, 0)),
        by_hand,
        method=_METHODS.get(vibration.kind, "one degree of freedom"),
        tolerance=HANDBOOK,
        tolerance_reason="one mode in place of many",
        out_of_range="Several modes take part" if least < _ONE_MODE else unsuited,
        note=_LEANS,
    )
    return confirm(check, track.value, track.error)


def _by_hand(vibration: Vibration, unit: float, natural: float) -> tuple[float, str]:
    """From the deflection under a `unit` load; and why the formula does not suit, if so."""
    damping, (low, high) = vibration.damping_ratio, vibration.band
    if vibration.spectrum is not None:
        static, level = unit * vibration.unit_load, float(level_at(vibration.spectrum, natural))
        if vibration.kind == "shock":
            return formulas.shock_amplitude(static, level), ""
        beside = level_at(vibration.spectrum, natural * np.array([1 / _ABOUT, _ABOUT])) / level
        is_flat = low * _ABOUT < natural < high / _ABOUT and 1 / _FLAT < beside.mean() < _FLAT
        unsuited = "" if is_flat else "The spectrum is not flat about the natural frequency"
        return formulas.miles_amplitude(static, natural, damping, level), unsuited
    if vibration.kind == "shock":
        times = shock_spectrum(vibration.pulse, natural * vibration.duration, damping)
        return formulas.shock_amplitude(unit * vibration.value, times), ""
    driving = float(np.clip(natural, low, high))
    load = (
        vibration.value
        if vibration.kind == "sine"
        else unbalance_force(vibration, np.array(driving))
    )
    return formulas.harmonic_amplitude(unit * float(load), driving, natural, damping), ""
