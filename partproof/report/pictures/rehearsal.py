"""The drawing process imports this as it starts, and so draws a speck before it is asked to.

A first picture spends most of its time on loading the graphics driver, its shaders and the
parts of NumPy and Pillow that load late.
"""

import numpy as np
import numpy.ma
import numpy.random

from partproof.report.pictures import renderings  # noqa: F401
from partproof.report.pictures.lettering import Sheet
from partproof.report.pictures.quantities import Quantity
from partproof.report.pictures.render import Layer, Shot, draw

_CORNERS, _ONE = np.eye(3), np.array([[0, 1, 2]])
_SHAPE = _CORNERS, _CORNERS, _ONE, _ONE[:, :2]
_SHOWN = Quantity("", "", np.zeros(3), 0, 1, _CORNERS)
for _layer in (
    Layer(*_SHAPE, _SHOWN, _SHOWN.values),
    Layer(*_SHAPE, colours=_ONE.astype(np.uint8), faces=_ONE[:, 0]),
):
    draw([_layer], [Shot.framing(_CORNERS, np.eye(3), (16, 16), 1)])
Sheet(16, 16).png()
