"""A model as a flat list of its values, by which two results tell what differs between them."""

import dataclasses
import numbers
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from partproof.cache import digest
from partproof.cad.part import Part
from partproof.cad.step import Step
from partproof.materials import Material
from partproof.materials.lookup import settings_of
from partproof.model.model import Model
from partproof.model.selection import Selection
from partproof.paths import content_digest

# A longer list, as a history, is known by its digest.
_LONGEST = 12
# As the model file calls them.
_TABLES = {"cycle": "fatigue", "criteria": "criterion", "masses": "mass", "load_cases": "load"}


def inputs_of(model: Model) -> dict[str, str]:
    """Those that are given, by names like those of `--set`, in mm, N and MPa."""
    found: dict[str, str] = {}
    for name, value in _given(model):
        plural = isinstance(value, tuple) and name != "material"
        own = _TABLES.get(name, name.removesuffix("s") if plural else name)
        found.update(_flat(own, value) if name != "name" else ())
    return found


def _given(value: Any) -> Iterator[tuple[str, Any]]:
    for field in dataclasses.fields(value):
        own = getattr(value, field.name)
        is_default = isinstance(own, type(field.default) | float) and own == field.default
        if field.init and field.metadata.get("is_input", True) and not is_default:
            yield field.name, own


def _flat(name: str, value: Any) -> Iterator[tuple[str, str]]:
    if isinstance(value, Step):
        yield from _flat(f"{name}.step", Path(value.path))
        yield from ((f"{name}.{key}", str(own)) for key, own in _given(value) if key != "path")
    elif isinstance(value, Part):
        yield from [(name, f"a solid, {digest(own)[:8]}")] if (own := value.fingerprint()) else ()
    elif isinstance(value, Path):
        yield name, f"{value.name}, {content_digest(value)[:8]}"
    elif hasattr(value, "tolist"):
        yield name, _text(value.tolist())
    elif isinstance(value, Material):
        yield name, value.name
        yield from ((f"{name}.{key}", _text(own)) for key, own in settings_of(value).items())
    elif isinstance(value, Selection | str | numbers.Number) or _is_vector(value):
        yield name, _text(value)
    elif isinstance(value, Mapping | tuple | list):
        items = value.items() if isinstance(value, Mapping) else enumerate(value, 1)
        yield from (pair for key, own in items for pair in _flat(f"{name}.{key}", own))
    elif dataclasses.is_dataclass(value):
        yield name, type(value).__name__.lower()
        yield from (pair for key, own in _given(value) for pair in _flat(f"{name}.{key}", own))


def _is_vector(value: Any) -> bool:
    is_list = isinstance(value, tuple | list) and bool(value)
    return is_list and all(isinstance(own, numbers.Number) for own in value)


def _text(value: Any) -> str:
    if _is_vector(value) and len(value) > _LONGEST:
        return f"{len(value)} values, {digest(repr(value))[:8]}"
    if _is_vector(value):
        return f"[{', '.join(map(_text, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value + 0.0:.6g}" if isinstance(value, float) else str(value)
