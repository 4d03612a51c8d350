"""Surfaces, lines and their light as VTK draws them, for still pictures and for the window.

This is VTK itself, which loads in a quarter of the time that pyvista takes.
"""

from typing import Any

import numpy as np
from PIL import ImageColor
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkLookupTable, vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPlane, vtkPolyData
from vtkmodules.vtkFiltersCore import vtkClipPolyData
from vtkmodules.vtkRenderingCore import vtkActor, vtkLight, vtkPolyDataMapper

from partproof.report.pictures.outer_surface import Floats, Indices
from partproof.report.pictures.quantities import BANDS, IDLE, OFF_SCALE, Quantity

EDGE_COLOUR = "#15191f"


def _rgb(colour: str) -> list[float]:
    return [part / 255 for part in ImageColor.getrgb(colour)]


def array(values: Any, name: str = "paint") -> Any:
    own = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    own.SetName(name)
    return own


def poly_data(points: Floats, cells: Indices) -> Any:
    """Of triangles, or of segments."""
    data, places, listed = vtkPolyData(), vtkPoints(), vtkCellArray()
    places.SetData(array(points, "points"))
    listed.SetData(cells.shape[1], numpy_to_vtkIdTypeArray(cells.astype(np.int64).ravel(), True))
    data.SetPoints(places)
    (data.SetPolys if cells.shape[1] == 3 else data.SetLines)(listed)
    return data


def clipped(data: Any, origin: Floats, normal: Floats) -> Any:
    """What lies behind a plane."""
    plane, clip = vtkPlane(), vtkClipPolyData()
    plane.SetOrigin(*origin)
    plane.SetNormal(*-np.asarray(normal))
    clip.SetClipFunction(plane)
    clip.SetInputData(data)
    clip.Update()
    return clip.GetOutput()


def light() -> Any:
    """One soft light over the viewer's shoulder: enough to show shape, too little to shift hues."""
    own = vtkLight()
    own.SetLightTypeToCameraLight()
    own.SetPosition(-0.25, 0.35, 1)
    return own


def colour_table(shown: Quantity) -> Any:
    low, high, table = shown.low, shown.high, vtkLookupTable()
    colours = [colour for _, colour in shown.legend] or BANDS[:: -1 if shown.inverted else 1]
    table.SetNumberOfTableValues(len(colours))
    for index, colour in enumerate(colours):
        table.SetTableValue(index, *_rgb(colour), 1)
    margin = 0.5 if shown.legend else 1e-6 * (high - low)
    low, high = low - margin * (low != 0 or bool(shown.legend)), high + margin
    table.SetRange(low, high)
    table.SetAboveRangeColor(*_rgb(OFF_SCALE), 1)
    table.SetBelowRangeColor(*_rgb(IDLE if shown.idle else OFF_SCALE), 1)
    table.SetUseAboveRangeColor(bool(shown.values.max() > high))
    table.SetUseBelowRangeColor(bool(shown.idle or shown.values.min() < low))
    return table


def _actor(data: Any) -> Any:
    mapper, actor = vtkPolyDataMapper(), vtkActor()
    mapper.SetInputData(data)
    actor.SetMapper(mapper)
    return actor


def surface_actor(surface: Any, shown: Quantity | None = None, is_lit: bool = True) -> Any:
    """Coloured by its array "paint": of what is `shown` at the points, or else each cell's RGB.

    It is set back, so that lines on it show.
    """
    actor = _actor(surface)
    mapper, look = actor.GetMapper(), actor.GetProperty()
    mapper.SelectColorArray("paint")
    if shown is None:
        mapper.SetScalarModeToUseCellFieldData()
        mapper.SetColorModeToDirectScalars()
    else:
        mapper.SetScalarModeToUsePointFieldData()
        mapper.SetLookupTable(colour_table(shown))
        mapper.UseLookupTableScalarRangeOn()
        # Between two states there is no third, so their colours blend and not their numbers.
        mapper.SetInterpolateScalarsBeforeMapping(not shown.legend)
    mapper.SetResolveCoincidentTopologyToPolygonOffset()
    mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(2, 2)
    look.SetLighting(is_lit)
    if is_lit:
        look.SetAmbient(0.66)
        look.SetDiffuse(0.38)
    return actor


def line_actor(lines: Any, width: float) -> Any:
    actor = _actor(lines)
    actor.GetMapper().ScalarVisibilityOff()
    look = actor.GetProperty()
    look.SetColor(*_rgb(EDGE_COLOUR))
    look.SetLineWidth(width)
    look.LightingOff()
    return actor
