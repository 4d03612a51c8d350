"""The boxes of bolts, contacts, welds and lugs."""

from partproof.analytic.joints.bolt_sizes import GRADES
from partproof.app.form import Form, material_options, named, or_else, size_options
from partproof.app.inputs import (
    Amount,
    Choice,
    Input,
    Override,
    Switch,
)
from partproof.model.welds import PENETRATIONS

FRICTION = Amount("friction", "friction", hint="0.15 for dry steel on steel")
_FIT = Input("fit", "or fit", hint="Of ISO 286, as H7/p6")
JOINTS = (
    Form(
        "bolt",
        "",
        "Bolt",
        "One in each hole or slot. It clamps an assembly, or holds the part on a resting face.",
        (
            Choice("size", "size", options=size_options, needed=True),
            Choice("grade", "grade", options=named(GRADES), default="8.8"),
            Amount("preload", "preload", unit="N", default="by VDI 2230"),
            Amount("torque", "or torque", unit="N*mm"),
            Amount("engagement", "tapped thread", unit="mm", default="from the hole"),
            Override("slip_critical", "must not slip"),
        ),
        "holes",
        "Join",
        {"grade": "8.8"},
    ),
    Form(
        "contact",
        "",
        "Contact",
        "How two solids touch. Without one, they slide with no friction.",
        (
            FRICTION,
            Amount("interference", "interference", unit="mm"),
            _FIT,
            Switch("bonded", "bonded"),
        ),
        "solids",
        "Join",
        {"friction": 0.15},
    ),
    Form(
        "weld",
        "",
        "Weld",
        "The beads that the faces are or border. With no face picked, all round every joint.",
        (
            Amount("throat", "throat", unit="mm", default="as drawn"),
            Amount("leg", "or leg", unit="mm"),
            Choice("penetration", "penetration", "partial", options=named(PENETRATIONS)),
            Amount("fat_class", "class of its toes", unit="MPa", default="the joint's"),
        ),
        "seams",
        "Join",
    ),
    Form(
        "lug",
        "",
        "Lug",
        "The pin of a bore, and its use. A loaded bore near an edge is checked without this too.",
        (
            Amount("pin", "pin", unit="mm", default="fills the hole"),
            Amount("design_factor", "design factor", default=2, hint="3 for rough use"),
            Switch("turns", "turns under load"),
            Choice("pin_material", "pin of", options=or_else("not judged", material_options)),
            Amount("cheek", "fork's cheek", unit="mm", default="half the eye"),
            Amount("gap", "gap beside it", unit="mm", default=0),
        ),
        "round",
        "Join",
    ),
)
