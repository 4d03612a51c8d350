import tomllib

import pytest

from partproof.app.inputs import Input
from partproof.app.toml_edits import added, changed, removed
from partproof.errors import InputError

TEXT = """\
# A hook.
format = 1

[part]
step = "parts\\widget.step"

[[Load]]  # the weight
Kind = "force"
faces = ">X"   # the tip
Value = [0, 0, -100]  # from the drawing
at = [
  1, 2,
  3,
]

# Bolted to the wall.
[[support]]
kind = "fixed"
[support.faces]
holes = "9 mm"

# Wind.
[[Load]]
kind = "pressure"
note = '''
[[load]]
'''
"""


def test_a_changed_value_is_the_only_thing_that_changes():
    edited = changed(TEXT, "load", 0, {"value": [0, 0, "-2 kN"]})
    assert edited == TEXT.replace("[0, 0, -100]", '[0, 0, "-2 kN"]')


def test_a_new_key_stays_in_its_own_table_and_above_the_next_comment():
    edited = changed(TEXT, "load", 0, {"steady": True, "faces": None})
    assert edited == TEXT.replace('faces = ">X"   # the tip\n', "").replace(
        "  3,\n]\n", "  3,\n]\nsteady = true\n"
    )


def test_a_removed_entry_takes_its_sub_table_and_leaves_the_comments_round_it():
    entry = '[[support]]\nkind = "fixed"\n[support.faces]\nholes = "9 mm"\n\n'
    assert removed(TEXT, "support", 0) == TEXT.replace(entry, "")


def test_a_new_entry_follows_the_last_of_its_table_in_the_files_spelling():
    new = {"kind": "force", "faces": {"near": [1, 2.5, 3]}}
    block = '\n[[Load]]\nkind = "force"\nfaces = { near = [1, 2.5, 3] }\n'
    assert added(TEXT, "load", new) == TEXT + block


@pytest.mark.parametrize(
    "text", ['[load]\nkind = "gravity"\n', 'load = [{ kind = "gravity" }]', "load.kind = 'gravity'"]
)
def test_every_way_to_write_a_table_can_be_added_to_changed_and_removed_from(text):
    text = changed(added(text, "load", {"kind": "spin"}), "load", 1, {"value": "5 rpm"})
    assert tomllib.loads(text) == {
        "load": [{"kind": "gravity"}, {"kind": "spin", "value": "5 rpm"}]
    }
    assert tomllib.loads(removed(text, "load", 0)) == {"load": [{"kind": "spin", "value": "5 rpm"}]}


def test_a_material_written_as_a_word_can_be_changed():
    text = changed('material = "S235"  # cheap\n', "material", 0, {"name": "S355"})
    assert tomllib.loads(text) == {"material": {"name": "S355"}}
    assert "# cheap" in text


def test_typed_text_cannot_become_a_key():
    hostile = '"\n[part]\nstep = "x\\\x7f'
    for text in (
        added("", "load", {"value": hostile}),
        changed("[[load]]", "load", 0, {"value": hostile}),
    ):
        assert tomllib.loads(text) == {"load": [{"value": hostile}]}


def test_a_table_that_is_not_strict_toml_is_refused_with_the_remedy():
    with pytest.raises(InputError, match="/ in a path"):
        changed(TEXT, "part", 0, {"bond": True})


FORCE = Input("value", "force", "vector", "N")


@pytest.mark.parametrize(
    ("typed", "direction", "units", "written"),
    [
        ("1 kN", [0, 0, -1], "si", [0, 0, "-1 kN"]),
        ("500", "y", "si", [0, "500 N", 0]),
        ("500", [1, 0, 0], "us", ["500 lbf", 0, 0]),
        ("5 kN", "3, 0, -4", "si", ["3000 N", 0, "-4000 N"]),
    ],
)
def test_a_force_is_written_with_its_unit_and_shown_as_it_was_meant(
    typed, direction, units, written
):
    assert FORCE.written(typed, direction, units) == written
    box = FORCE.shown(written, units)
    assert FORCE.written(box["value"], box["direction"], units) == written


@pytest.mark.parametrize(
    ("typed", "direction", "message"),
    [("-1 kN", "-z", "no sign"), ("3 MPa", "z", "force is wanted"), ("1", "0, 0, 0", "direction")],
)
def test_a_force_that_could_be_misread_is_refused(typed, direction, message):
    with pytest.raises(InputError, match=message):
        FORCE.written(typed, direction, "si")
