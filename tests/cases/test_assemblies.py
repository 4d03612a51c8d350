"""The parts of several solids: ball, bolted joint, gear flank, clamp and frame."""

import functools
import math
import random

import pytest
from pytest import approx

import partproof
from partproof.analytic.members.held_blocks import Bar, HeldBlock
from partproof.units import INCH, LBF, PSI

SLOW = pytest.mark.slow


def seeds(quick, slow):
    return [*range(quick), *(pytest.param(seed, marks=SLOW) for seed in range(quick, quick + slow))]


@pytest.mark.parametrize("seed", seeds(1, 2))
def test_any_steel_ball_presses_as_hertz_says(seed, assert_proven):
    draw = random.Random(seed).uniform
    diameter = draw(3, 30)
    force = diameter**2 * draw(0.3, 2)
    case = partproof.case("ball-guide", ball_diameter=diameter, force=force, balls=1)
    result = partproof.run(case, quality="draft")
    assert_proven(result)
    # Roark's sphere on a flat of the same material, with a Poisson's ratio of 0.3.
    pressure = 0.616 * (force * case.material.youngs_modulus**2 / diameter**2) ** (1 / 3)
    assert result.check("contact pressure").fea == approx(pressure, rel=0.03)
    assert result.peak.von_mises == approx(0.62 * pressure, rel=0.05)


@pytest.mark.parametrize("seed", seeds(0, 2))
def test_any_pair_of_teeth_presses_as_hertz_says(seed, assert_proven):
    draw = random.Random(seed)
    module = draw.uniform(0.5, 4)
    teeth = draw.randint(18, 40)
    case = partproof.case(
        "spur-gear",
        "flank",
        module=module,
        teeth=teeth,
        mate_teeth=draw.randint(20, 80),
        face_width=10 * module,
        torque=teeth * module**3 * draw.uniform(4, 10),
        mate_material=("same", "Ck45")[seed],
    )
    assert_proven(partproof.run(case, quality="draft"))


@functools.cache
def pulled_joint(seed):
    draw = random.Random(seed)
    size = draw.choice([6, 8, 12, 16])
    case = partproof.case(
        "bolted-joint",
        size=f"M{size}",
        joint=("nut", "tapped")[seed],
        grip=size * draw.uniform(1, 3),
        outer_diameter=size * draw.uniform(2.2, 3),
        axial_force=size**2 * draw.uniform(100, 300),
        transverse_force=0,
        load_introduction=1,
    )
    return case, partproof.run(case, quality="draft")


EASED = pytest.mark.xfail(
    strict=True,
    raises=AssertionError,
    reason="It eases this tapped bolt by 0.8 % of the load. A plane model has as much for a "
    "through bolt, but nothing confirms it for this joint.",
)


@SLOW
@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=EASED)])
def test_a_pull_on_the_rims_adds_to_the_bolt_s_force(seed):
    assert pulled_joint(seed)[1].check("force added to the bolt").fea > 0


@pytest.mark.parametrize("seed", seeds(0, 2))
def test_any_bolt_feels_less_of_a_load_than_if_it_entered_at_the_head(seed):
    case, result = pulled_joint(seed)
    added, (bolt,) = result.check("force added to the bolt"), result.bolts
    assert abs(added.fea) < added.analytic
    assert bolt.force - bolt.clamp_force == approx(case.axial_force / 4, rel=0.01)


@SLOW
def test_the_lids_plates_are_as_stiff_as_the_standards_cones():
    result = partproof.run("bolted-joint")
    assert result.check("compression of the plates").verdict == "agrees"
    assert not result.bolts[0].slips


def test_a_point_between_two_slender_bars_is_a_beam_built_in_at_both_ends():
    near, far = Bar(1, 400, 0, 1), Bar(1, 600, 0, -1)
    block = HeldBlock([near, far], 200_000, 0.3, 5)
    assert block.moment(near) == approx(5 * 400 * 600**2 / 1000**2, rel=0.002)
    assert block.shear(far) == approx(5 * 400**2 * (1000 + 2 * 600) / 1000**3, rel=0.002)
    sag = 5 * (400 * 600 / 1000) ** 3 / (3 * 200_000 * math.pi / 64)
    assert block.motion()[0] == approx(sag, rel=0.005)


def test_the_guides_of_the_open_clamp_share_the_moment_by_their_inertia():
    values = partproof.case("clamp", "open").values()
    moment = 3308.23 * 5.875 * 0.5**4 / (0.5**4 + 2 * 0.3125**4)
    assert values["screw_moment"] == approx(moment * LBF * INCH, rel=0.01)
    assert values["screw_stress"] == approx(1.337e6 * PSI, rel=0.1)


def random_clamp(seed, **settings):
    draw = random.Random(seed).uniform
    screw, rod = draw(12, 30), draw(12, 30)
    sizes = {
        "screw_diameter": screw,
        "rod_diameter": rod,
        "screw_overhang": 40 + screw * draw(3, 6),
        "rod_overhang": 40 + rod * draw(3, 6),
        "guide_diameter": draw(8, 14),
        "guide_spacing": draw(55, 70),
        "depth": 40,
        "axial_force": draw(5e3, 20e3),
        "side_force": draw(500, 3000),
    }
    return partproof.case("clamp", **sizes | settings)


@pytest.mark.parametrize("seed", seeds(1, 2))
def test_any_clamp_bends_as_a_rigid_mould_on_beams(seed, assert_proven):
    case = random_clamp(seed, mould=("open", "bonded")[seed % 2])
    assert_proven(partproof.run(case, quality="draft"))


@SLOW
def test_a_parted_mould_passes_the_clamp_force_and_opens_past_its_kern():
    case = partproof.case("clamp", "parted")
    (contact,) = partproof.run(case, quality="draft").contacts
    assert case.gapes()
    assert abs(contact.force[2]) == approx(case.axial_force / 2, rel=0.001)
    assert contact.area < 0.95 * case.width * case.height / 2


@SLOW
def test_any_frame_hangs_a_quarter_of_the_force_on_each_column():
    draw = random.Random(0).uniform
    column, force = draw(40, 60), draw(5e3, 15e3)
    case = partproof.case(
        "frame",
        width=draw(190, 240),
        height=draw(190, 240),
        thickness=draw(20, 30),
        column_diameter=column,
        screw_spacing=column / 2,
        force=force,
    )
    result = partproof.run(case, quality="draft")
    tension = result.check("tension on a column's axis").fea
    assert tension == approx(force / (math.pi * column**2), rel=0.03)
    assert [abs(contact.force[2]) for contact in result.contacts] == approx(
        [force / 4] * 2, rel=0.05
    )
    assert len(result.bolts) == 4


def test_the_presss_clamp_and_frame_follow_its_parts():
    changes = {"clamp": "redesign", "clamp.mould": "parted", "tie-column.neck_spacing": 170}
    parts = partproof.case("injection-press", **changes).parts()
    assert (parts["clamp"].screw_diameter, parts["clamp"].mould) == (approx(1.75 * INCH), "parted")
    assert (parts["frame"].plate_spacing, parts["frame"].screw) == (170, "M6")


@pytest.mark.parametrize(
    ("name", "settings", "words"),
    [
        ("clamp", {"guide_spacing": 20}, "guide_spacing 20 mm crowds .* at least"),
        ("clamp", {"screw_overhang": 50}, "screw_overhang 50 mm leaves no screw"),
        ("frame", {"screw": "M12"}, "washers off the neck"),
        ("frame", {"height": 120}, "height 120 mm runs the screws .* at least"),
    ],
)
def test_an_assembly_that_does_not_fit_is_refused(name, settings, words):
    with pytest.raises(partproof.InputError, match=words):
        partproof.case(name, **settings)
