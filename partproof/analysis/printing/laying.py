"""A model with its printed materials laid in one direction."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from partproof.errors import require
from partproof.geometry.body import Body
from partproof.materials import Material, layers, library
from partproof.model.model import Model
from partproof.model.printed import Printed, in_layers
from partproof.refine.elastic.singular_edges import mirror_faces
from partproof.units import Vector
from partproof.units.display import direction

# The sine of an angle that counts as none.
SQUARE = 1e-3


def _with_materials(model: Model, changed: dict[Material, Material]) -> Model:
    given = model.material if isinstance(model.material, tuple) else [model.material]
    return model.replace(
        material=[changed.get(own, own) for own in given],
        material_of={solid: changed.get(own, own) for solid, own in model.material_of.items()},
    )


def laid(model: Model, body: Body, up: Vector | None) -> Model:
    printed, laying = model.printed or Printed(), layers.Laying(up)
    if not printed.is_solid:
        cuts = tuple(sorted(mirror_faces(model, body)))
        laying = layers.Laying(up, *printed.skin, printed.infill, cuts)

    def of(material: Material) -> Material:
        across = layers.strengths_across(material)[0] or None
        return dataclasses.replace(material, strength_across=across, laying=laying)

    return _with_materials(model, {own: of(own) for own in in_layers(model)})


def at_its_stiffest(model: Model) -> Model:
    """With no layers, and in every direction the modulus of the stiffest."""
    changed = {}
    for own in in_layers(model):
        modulus = max(own.youngs_modulus, layers.moduli_across(own)[0])
        changed[own] = layers.without_layers(own, modulus)
    return _with_materials(model.replace(printed=None), changed)


def as_moulded(model: Model) -> Model:
    """A moulding has no layers, so a printed grade of the library has its figures along them.

    A user's own figures across may be those across fibres, and hold in every direction.
    """

    def of(own: Material) -> Material:
        across = {*layers.MODULI_ACROSS, *layers.STRENGTHS_ACROSS}
        if own.name in library() and across.isdisjoint(own.overridden):
            return layers.without_layers(own, own.youngs_modulus)
        return layers.at_its_weakest(own)

    return _with_materials(model, {own: of(own) for own in in_layers(model)})


def printed_solids(materials: Sequence[Material]) -> tuple[int, ...]:
    """By their numbers: those that are laid in layers, or all if none is."""
    every = tuple(range(1, len(materials) + 1))
    return tuple(n for n in every if materials[n - 1].laying) or every


def askew_mirrors(model: Model, body: Body, up: Vector) -> list[int]:
    """The planes of symmetry that neither hold this direction nor are square to it."""
    normals = {face: np.array(body.faces[face].axis) for face in sorted(mirror_faces(model, body))}
    return [
        face
        for face, normal in normals.items()
        if min(abs(normal @ up), np.linalg.norm(np.cross(normal, up))) > SQUARE
    ]


def require_mirrored(model: Model, body: Body, up: Vector) -> None:
    faces = askew_mirrors(model, body, up)
    require(
        not faces,
        f"the layers, with {direction(up)} up, are askew to the plane of symmetry on face "
        f"{min(faces, default=0)}, so the other half is no mirror image. Model the whole part.",
    )
