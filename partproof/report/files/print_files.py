"""The part for a slicer, as 3MF and STL: in mm, and lying on the bed as it is printed."""

import io
import zipfile
from collections.abc import Sequence
from xml.sax.saxutils import quoteattr

import numpy as np

from partproof.geometry.closed_surface import STL_RECORD, Shell, shells_of
from partproof.report.pictures.bed import onto_the_bed
from partproof.result import Result

_SCHEMAS, _HEAD = "http://schemas.", '<?xml version="1.0" encoding="UTF-8"?>\n'
_PACKAGE, _MODEL = f"{_SCHEMAS}openxmlformats.org/package/2006", "3D/3dmodel.model"
_TYPES = (
    f'<Types xmlns="{_PACKAGE}/content-types">'
    '<Default Extension="rels" '
    'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model" '
    'ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>'
)
_RELATIONS = (
    f'<Relationships xmlns="{_PACKAGE}/relationships"><Relationship Target="/{_MODEL}" Id="rel0" '
    f'Type="{_SCHEMAS}microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>'
)


def for_printing(result: Result) -> tuple[bytes, bytes]:
    """The 3MF and the STL. Raises AnalysisError if the solid cannot be closed."""
    assert result.step is not None
    turn = onto_the_bed(result.printed.lying if result.printed else (0, 0, 1))
    every = shells_of(result.step)
    printed = [every[n - 1] for n in result.printed.solids] if result.printed else []
    turned = [Shell(own.points @ turn.T, own.triangles) for own in printed or every]
    corner = np.min([own.points.min(axis=0) for own in turned], axis=0)
    shells = [Shell(own.points - corner, own.triangles) for own in turned]
    return _as_3mf(shells, result.label or result.case), _as_stl(shells)


def _as_3mf(shells: Sequence[Shell], name: str) -> bytes:
    name = "".join(filter(str.isprintable, name))
    text = [
        f'<model unit="millimeter" xmlns="{_SCHEMAS}microsoft.com/3dmanufacturing/core/2015/02">',
        "<resources>",
    ]
    for number, shell in enumerate(shells, 1):
        label = quoteattr(f"{name} {number}" if len(shells) > 1 else name)
        text += [
            f'<object id="{number}" type="model" name={label}><mesh><vertices>',
            _rows('<vertex x="%.8g" y="%.8g" z="%.8g"/>', shell.points),
            "</vertices><triangles>",
            _rows('<triangle v1="%d" v2="%d" v3="%d"/>', shell.triangles),
            "</triangles></mesh></object>",
        ]
    items = (f'<item objectid="{number + 1}"/>' for number in range(len(shells)))
    text += ["</resources><build>", *items, "</build></model>"]
    parts = {"[Content_Types].xml": _TYPES, "_rels/.rels": _RELATIONS, _MODEL: "".join(text)}
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for path, content in parts.items():
            # An entry with no date, so that the same part gives the same bytes.
            archive.writestr(zipfile.ZipInfo(path), _HEAD + content, zipfile.ZIP_DEFLATED, 2)
    return packed.getvalue()


def _rows(form: str, table: np.ndarray) -> str:
    return f"{form}\n" * len(table) % tuple(table.ravel().tolist())


def _as_stl(shells: Sequence[Shell]) -> bytes:
    corners = np.vstack([shell.points[shell.triangles] for shell in shells])
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    records = np.zeros(len(corners), STL_RECORD)
    records["corners"] = corners
    records["normal"] = normals / (np.linalg.norm(normals, axis=1, keepdims=True) + 1e-300)
    return b"partproof, in mm".ljust(80) + len(records).to_bytes(4, "little") + records.tobytes()
