"""The boxes of how a part is made: moulded or printed."""

from partproof.app.form import Form, named, or_else, plastic_options
from partproof.app.inputs import (
    Amount,
    Choice,
    Point,
)
from partproof.model.printed import BEST, USUAL_WALLS

WAYS = ("x", "-x", "y", "-y", "z", "-z")
PROCESSES = (
    Form(
        "gate",
        "",
        "Gate",
        "Where the melt enters: at the point that was clicked last.",
        (Amount("diameter", "diameter", "auto", unit="mm"), Point("at", "at", unit="mm")),
        "point",
        "Mould",
        {"diameter": "auto"},
    ),
    Form(
        "moulding",
        "",
        "Moulding",
        "Fills the part with a plastic. With no gate, the best place is found.",
        (
            Choice("plastic", "plastic", options=plastic_options, needed=True),
            Amount("melt_temperature", "melt", unit="degC", default="the plastic's"),
            Amount("mould_temperature", "mould", unit="degC", default="the plastic's"),
            Amount("fill_time", "fill time", unit="s", default="to suit the wall"),
            Amount("packing_pressure", "packing", unit="MPa", default="80 % of filling"),
            Amount("packing_time", "packed for", unit="s", default="until the gate freezes"),
            Amount("core_temperature", "core", unit="degC", default="the mould's"),
        ),
        "nothing",
        "Mould",
    ),
    Form(
        "printed",
        "",
        "Printed",
        "How it lies on the printer, and how it is filled.",
        (
            Choice("up", "up", options=or_else("the worst", named((BEST, *WAYS)))),
            Amount("infill", "infill", default="solid", hint="As 20 %"),
            Amount("walls", "walls", unit="mm", default=USUAL_WALLS),
            Amount("top_and_bottom", "top and bottom", unit="mm", default="as the walls"),
        ),
        "nothing",
        "Print",
        {"up": BEST},
    ),
)
