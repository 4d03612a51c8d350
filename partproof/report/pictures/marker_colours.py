"""The colours of faces that carry a support or a load, and of their tags."""

PLAIN = "#dfe2e6"
_COLOURS = {
    "support": ("#86bdf0", "#0b5cad"),
    "load": ("#f7a864", "#b8430a"),
    "bolt": ("#c3a1e6", "#65339c"),
    "contact": ("#8fd6b8", "#0d6b4b"),
    "heat": ("#f29a9a", "#b3261e"),
}


def colours_of(role: str, kind: str) -> tuple[str, str]:
    """The paint and the ink."""
    return _COLOURS.get(kind) or _COLOURS[role]
