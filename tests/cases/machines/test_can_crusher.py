import pytest
from pytest import approx

import partproof
from partproof.cases.catalogue import MACHINES

LOADS = {
    **dict.fromkeys(["connecting-rod", "crank", "pin", "dowel", "ball-guide", "spring"], "force"),
    **dict.fromkeys(["chain-drive", "crank-key", "wheel-key", "pinion-key"], "torque"),
    **dict.fromkeys(["lid-bolts", "spring-bolts"], "transverse_force"),
    "bearing": "radial_load",
}


def parts(**settings):
    return partproof.case("can-crusher", **settings).parts()


def loads(found):
    moments = [found[label].values()["max_moment"] for label in ("main-shaft", "second-shaft")]
    return [*moments, *(getattr(found[label], name) for label, name in LOADS.items())]


def test_the_machine_has_every_kind_of_part():
    assert {part.name for part in parts().values()} == set(MACHINES["can-crusher"])


def test_the_derived_loads_are_just_under_the_thesis_rounded_ones():
    thesis = [92100, 65380, 1000, 1000, 1000, 1000, 392, 200, 126e3, 63e3, 126e3, 28181]
    for ours, theirs in zip(loads(parts()), [*thesis, 1880, 200, 1351.2], strict=True):
        assert 0.95 * theirs < ours <= theirs


def test_every_load_doubles_with_the_forces():
    single = loads(parts(slider_mass=0))
    double = loads(parts(slider_mass=0, crushing_force=2800, spring_force=400))
    assert double == approx([2 * load for load in single])


def test_a_part_that_is_changed_changes_those_that_follow_it():
    changed = parts(**{"chain-drive.driver_teeth": 19, "connecting-rod.crank_bore": 22})
    assert changed["pinion-key"].torque == approx(changed["wheel-key"].torque / 4)
    assert changed["pin"].diameter == changed["crank"].pin_bore == 22


def test_a_key_follows_its_shaft():
    steps = "26 x 36; 30 x 86.1; 34 x 116.2; 30 x 46.1; 29 x 40; 26 x 36"
    assert parts(**{"main-shaft.steps": steps})["wheel-key"].shaft_diameter == 29


def test_a_rod_shorter_than_the_crank_is_refused():
    with pytest.raises(partproof.InputError, match="too short for the crank to turn"):
        parts(rod_length=50)


@pytest.mark.slow
def test_every_solid_of_the_machine_is_proven(assert_proven):
    solved = [part for part in partproof.run("can-crusher").parts if part.mesh]
    assert len(solved) == 10
    for part in solved:
        assert_proven(part)
