"""Meshes made without CAD: a cube of tetrahedra, bent into boxes, tubes and coils."""

import dataclasses
import itertools

import numpy as np

from partproof.cad.face import Face
from partproof.materials import Material
from partproof.mesh.surface import surface
from partproof.model.selection import select
from partproof.tet_mesh import TET_EDGES, TET_SIDES, Mesh

E, NU, DENSITY, EXPANSION = 200e3, 0.3, 8000.0, 1e-5
STEEL = Material(youngs_modulus=E, poissons_ratio=NU, density=DENSITY, thermal_expansion=EXPANSION)
RHO = DENSITY * 1e-12


def _unit_cube(cells, jitter):
    """Six tetrahedra to a cell, as points in the unit cube and as whole-numbered addresses."""
    paths = []
    for order in itertools.permutations(np.eye(3, dtype=int)):
        path = np.cumsum([(0, 0, 0), *order], axis=0)
        paths.append(path if np.linalg.det(order) > 0 else path[[0, 2, 1, 3]])
    corners = (np.array(list(np.ndindex(*cells)))[:, None, None] + paths).reshape(-1, 4, 3)
    shifts = np.random.default_rng(1).uniform(-jitter, jitter, (*np.add(cells, 1), 3))
    moved = corners + shifts[tuple(corners.T)].transpose(1, 0, 2) * (corners % cells != 0)
    return (
        np.hstack([moved, moved[:, TET_EDGES].mean(axis=2)]) / cells,
        np.hstack([2 * corners, corners[:, TET_EDGES].sum(axis=2)]),
    )


def mapped(place, cells, names, *, closed=False, joint=None, jitter=0.0):
    """Faces are `names` with 0 or 1 after; `joint` cells along the first axis are solid 1."""
    local, addresses = _unit_cube(cells, jitter)
    wrapped = addresses.copy()
    if closed:
        wrapped[..., 1] %= 2 * cells[1]
    keys = np.ravel_multi_index(tuple(wrapped.reshape(-1, 3).T), 2 * np.add(cells, 1))
    _, first, tets = np.unique(keys, return_index=True, return_inverse=True)
    tets = tets.reshape(-1, 10).astype(np.int32)
    points = np.column_stack(place(*local.reshape(-1, 3)[first].T))
    solids = 1 + (addresses[..., 0].mean(axis=1) > 2 * (joint or cells[0])).astype(np.int32)
    planes = {f"{names[a]}{e}": (a, 2 * e * cells[a]) for a in range(3) for e in (0, 1)}
    planes = {name: p for name, p in planes.items() if not (closed and p[0] == 1)}
    if joint:
        planes["joint"] = (0, 2 * joint)
    facets, numbers, owners = [], [], []
    for number, (name, (axis, at)) in enumerate(planes.items(), 1):
        on = (addresses[:, TET_SIDES, axis] == at).all(axis=2)
        elements, sides = np.nonzero(on & ((solids == 1) | (name != "joint"))[:, None])
        facets.append(tets[elements[:, None], TET_SIDES[sides]])
        numbers += [number] * len(elements)
        owners.append(elements)
    numbered = dict(enumerate(planes, 1))
    groups = [group for n in (1, 2, 3) for group in itertools.permutations(numbered, n)]
    sets = {select([numbered[n] for n in group], "faces"): group for group in groups}
    mesh = Mesh(points, tets, solids, np.vstack(facets), np.array(numbers), np.hstack(owners))
    faces = {number: _face(mesh, number) for number in numbered}
    return dataclasses.replace(mesh, faces=faces, face_sets=sets)


def _face(mesh, number):
    patch = surface(mesh, np.flatnonzero(mesh.facet_faces == number))
    face = Face(number, "other", patch.areas.sum(), tuple(patch.mean(patch.points)))
    radii = np.hypot(*mesh.points[patch.nodes, :2].T)
    if np.ptp(patch.normals, axis=(0, 1)).max() < 1e-7:
        return dataclasses.replace(face, kind="plane", axis=tuple(patch.normals[0, 0]))
    if np.ptp(radii) < 1e-9 * radii.max():
        return dataclasses.replace(face, kind="cylinder", axis=(0, 0, 1), origin=(0, 0, 0))
    return face


def box(size, cells, corner=(0, 0, 0), **options):
    """Faces x0, x1, y0, y1, z0 and z1."""

    def place(*local):
        return [start + length * t for start, length, t in zip(corner, size, local, strict=True)]

    return mapped(place, cells, "xyz", **options)


def tube(inner, outer, length, cells, degrees=360, taper=0.0, **options):
    """About z, starting on +x. Faces r0 (the bore), r1, t0 and t1 (the cuts), z0 and z1."""

    def place(r, t, z):
        radius, angle = inner + (outer - inner) * r + taper * length * z, np.radians(degrees) * t
        return radius * np.cos(angle), radius * np.sin(angle), length * z

    return mapped(place, cells, "rtz", closed=degrees == 360, **options)


def coil(radius, wire, pitch, turns, cells):
    """A helical spring of square wire, whose ends are t0 and t1."""

    def place(r, t, z):
        arm, angle = radius + wire * (r - 0.5), 2 * np.pi * turns * t
        return arm * np.cos(angle), arm * np.sin(angle), pitch * turns * t + wire * z

    return mapped(place, cells, "rtz")


def in_strips(mesh, face, count):
    """With a face of the first quadrant parted by even angles about z, into "face 0" and so on."""
    own, first = mesh.facets_of(select(face, "faces")), max(mesh.faces) + 1
    x, y, _ = mesh.points[mesh.facets[own]].mean(axis=1).T
    numbers = mesh.facet_faces.copy()
    numbers[own] = first + (np.arctan2(y, x) / (np.pi / 2) * count).astype(int)
    mesh = dataclasses.replace(mesh, facet_faces=numbers)
    faces = {first + n: _face(mesh, first + n) for n in range(count)}
    sets = {select(f"{face} {n}", "faces"): (first + n,) for n in range(count)}
    return dataclasses.replace(mesh, faces=mesh.faces | faces, face_sets=mesh.face_sets | sets)


def nodes_on(mesh, faces):
    return np.unique(mesh.facets[mesh.facets_of(select(faces, "faces"))])


def mean_over(mesh, faces, nodal):
    patch = surface(mesh, mesh.facets_of(select(faces, "faces")))
    return patch.mean(patch.sample(nodal))


def nearest(mesh, point):
    return np.linalg.norm(mesh.points - point, axis=1).argmin()
