"""The forms of a built-in part or machine, made from the parameters that it declares."""

from typing import Any

from partproof.app.form import Form, material_options, named, plastic_options
from partproof.app.inputs import Amount, Choice, Input
from partproof.app.record_input import Records
from partproof.cases.framework.base import Case
from partproof.cases.framework.parameters import Parameter
from partproof.cases.shared.rated_gear import SAME
from partproof.materials import Material


def heading_of(kind: type[Case]) -> Form:
    presets = [("", "none", ""), *((name, name, "") for name in kind.presets)]
    chosen = (Choice("preset", "preset", options=lambda _: presets),) * bool(kind.presets)
    return Form("", "", kind.name, kind.title(), chosen)


def parameters_of(case: Case, label: str = "") -> Form:
    """With the values of `case` as defaults. A machine's part has its `label` before each key."""
    inputs = tuple(
        _input(name, label, parameter, getattr(case, name))
        for name, parameter in case.declared().items()
    )
    return Form("parameters", label, label or "Parameters", case.title() * bool(label), inputs)


def _input(name: str, label: str, parameter: Parameter, value: Any) -> Input:
    hint = "" if parameter.meaning == name else parameter.meaning.partition(" (keys:")[0]
    box: dict[str, Any] = {
        "key": f"{label}.{name}" if label else name,
        "label": name.replace("_", " "),
        "default": parameter.show(value),
        "hint": hint + " (assumed)" * (parameter.assumed and bool(hint)),
    }
    if parameter.record:
        return Records(**box | {"default": value}, kind=parameter.record, read=parameter.convert)
    if name == "mate_material":
        return Choice(**box, options=lambda units: [(SAME, SAME, ""), *material_options(units)])
    if name == "plastic":
        return Choice(**box, options=plastic_options)
    if isinstance(value, Material):
        return Choice(**box, options=material_options)
    if parameter.options:
        return Choice(**box, options=named(parameter.options))
    return Input(**box) if isinstance(box["default"], str) else Amount(**box, unit=parameter.unit)
