"""The built-in parts and machines by name. A part's module is its name with underscores."""

import importlib

from partproof.cases.framework.base import Case
from partproof.errors import choose

MACHINES = {
    "can-holder": ("snap-fit", "press-fit", "holder-body", "moulding", "holder-filling"),
    "mould-arm": ("bell-crank",),
    "injection-press": (
        "chamber",
        "nozzle",
        "plunger",
        "lead-screw",
        "clamp-rod",
        "fixed-platen",
        "moving-platen",
        "tie-column",
        "support-plate",
        "clamp",
        "frame",
    ),
    "can-crusher": (
        "slider-crank",
        "spring",
        "chain-drive",
        "shaft",
        "key",
        "pin",
        "connecting-rod",
        "crank",
        "ball-guide",
        "bearing",
        "bolted-joint",
    ),
    "mirror-gearbox": (
        "gear-train",
        "spur-gear",
        "ring-gear",
        "worm-drive",
        "gear-filling",
        "lower-housing",
        "upper-housing",
    ),
}
MACHINE_OF = {part: machine for machine, parts in MACHINES.items() for part in parts}


def names() -> list[str]:
    return [*MACHINE_OF, *MACHINES]


def find(name: str) -> type[Case]:
    """The class of the part or machine of that name."""
    name = choose(name, names(), "part or machine")
    package = "partproof.cases.machines" if name in MACHINES else "partproof.cases"
    module = importlib.import_module(f"{package}.{name.replace('-', '_')}")
    return getattr(module, name.title().replace("-", ""))
