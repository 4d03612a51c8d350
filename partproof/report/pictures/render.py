"""Off-screen drawing with pyvista. It can abort, so `pictures` calls it in another process."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from partproof.report.pictures.outer_surface import DrawnSurface, Floats, Indices
from partproof.report.pictures.quantities import BANDS, IDLE, OFF_SCALE, Quantity

Pixels = NDArray[np.uint8]
EDGE_COLOUR = "#15191f"
# Drawn this much larger and then reduced. More is smoother, for its square in time.
_SUPERSAMPLING = 2


@dataclass(frozen=True, eq=False)
class Layer:
    """Triangles painted by the `values` of what is `shown`, or by `colours` (RGB, one each).

    `faces` numbers the CAD face of each triangle. `clip` is the origin and normal of a plane
    beyond which the layer is cut away.
    """

    points: Floats
    normals: Floats
    triangles: Indices
    edges: Indices
    shown: Quantity | None = None
    values: Floats | None = None
    colours: Pixels | None = None
    faces: Indices | None = None
    clip: tuple[Floats, Floats] | None = None

    @classmethod
    def painted(
        cls, shell: DrawnSurface, points: Floats, shown: Quantity, clip: Any = None
    ) -> "Layer":
        lines = shell.triangles, shell.edges
        return cls(points, shell.normals, *lines, shown, shown.on(shell), clip=clip)


@dataclass(frozen=True, eq=False)
class Shot:
    """A parallel view of `centre`, `scale` pixels to the mm, with `axes` as in a View."""

    axes: Floats
    centre: Floats
    scale: float
    size: tuple[int, int]

    @classmethod
    def framing(cls, points: Floats, axes: Floats, size: tuple[int, int], fill: float) -> "Shot":
        seen = points @ axes.T
        low, high = seen.min(axis=0), seen.max(axis=0)
        return cls(axes, (low + high) / 2 @ axes, fill / ((high - low)[:2] / size).max(), size)

    def pixel(self, point: Any) -> Floats:
        return self.axes[:2] @ (point - self.centre) * (self.scale, -self.scale) + np.divide(
            self.size, 2
        )


def draw(layers: Sequence[Layer], shots: Sequence[Shot]) -> list[tuple[Pixels, Indices | None]]:
    """For each shot, the picture and, if the first layer has `faces`, the face at each pixel."""
    import pyvista

    # Single precision must not have to carry a part's distance from the origin, or its size.
    middle = layers[0].points.mean(axis=0)
    reach = float(np.linalg.norm(layers[0].points - middle, axis=1).max())
    plotter = _plotter()
    try:

        def shoot(shot: Shot, magnified: int) -> Pixels:
            centre, camera = (shot.centre - middle) / reach, plotter.camera
            plotter.render_window.SetSize(*(side * magnified for side in shot.size))
            plotter.camera_position = [centre + 4 * shot.axes[2], centre, shot.axes[1]]
            camera.parallel_scale = shot.size[1] / 2 / shot.scale / reach
            camera.clipping_range = (1.5, 6.5)
            plotter.render_window.Render()
            return _pixels(plotter.render_window)

        for layer in layers:
            _add(plotter, layer, middle, reach)
        pictures = [_reduced(shoot(shot, _SUPERSAMPLING)) for shot in shots]
        if layers[0].faces is None:
            return [(picture, None) for picture in pictures]
        plotter.clear_actors()
        digits = 256 ** np.arange(3)
        surface = pyvista.PolyData.from_regular_faces(
            (layers[0].points - middle) / reach, layers[0].triangles
        )
        surface.cell_data["face"] = (layers[0].faces[:, None] // digits % 256).astype(np.uint8)
        plotter.add_mesh(surface, scalars="face", rgb=True, lighting=False)
        faces = [shoot(shot, 1) @ digits for shot in shots]
        return [(p, f * (f < 256**3 - 1)) for p, f in zip(pictures, faces, strict=True)]
    finally:
        plotter.clear_actors()


@functools.cache
def _plotter() -> Any:
    """One for all pictures, since its shaders are compiled anew for each."""
    import pyvista

    plotter = pyvista.Plotter(off_screen=True, lighting="none")
    plotter.disable_anti_aliasing()
    plotter.set_background("white")
    plotter.enable_parallel_projection()
    light_up(plotter)
    plotter.suppress_rendering = True
    return plotter


def _pixels(window: Any) -> Pixels:
    """What was last drawn. A screenshot would draw it again."""
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkCommonCore import vtkUnsignedCharArray

    (width, height), read = window.GetSize(), vtkUnsignedCharArray()
    window.GetPixelData(0, 0, width - 1, height - 1, 1, read, 0)
    return vtk_to_numpy(read).reshape(height, width, 3)[::-1]


def light_up(plotter: Any) -> None:
    """One soft light over the viewer's shoulder: enough to show shape, too little to shift hues."""
    import pyvista

    plotter.add_light(pyvista.Light(position=(-0.25, 0.35, 1), light_type="camera light"))


def paint_of(shown: Quantity) -> dict[str, Any]:
    """The options of `add_surface` for a quantity."""
    import pyvista

    low, high, table = shown.low, shown.high, pyvista.LookupTable()
    colours = [colour for _, colour in shown.legend] or BANDS[:: -1 if shown.inverted else 1]
    table.values = [pyvista.Color(colour).int_rgba for colour in colours]
    margin = 0.5 if shown.legend else 1e-6 * (high - low)
    table.scalar_range = (low - margin * (low != 0 or bool(shown.legend)), high + margin)
    if shown.values.max() > table.scalar_range[1]:
        table.above_range_color = OFF_SCALE
    if shown.idle or shown.values.min() < table.scalar_range[0]:
        table.below_range_color = IDLE if shown.idle else OFF_SCALE
    # Between two states there is no third, so their colours blend and not their numbers.
    return {"cmap": table, "interpolate_before_map": not shown.legend}


def add_surface(plotter: Any, surface: Any, **paint: Any) -> Any:
    """A smooth surface coloured by its array "paint", set back so that lines on it show."""
    shading = {"ambient": 0.66, "diffuse": 0.38, "interpolation": "gouraud"}
    actor = plotter.add_mesh(
        surface, scalars="paint", show_scalar_bar=False, reset_camera=False, **shading, **paint
    )
    actor.mapper.SetResolveCoincidentTopologyToPolygonOffset()
    actor.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(2, 2)
    return actor


def _add(plotter: Any, layer: Layer, middle: Floats, reach: float) -> None:
    import pyvista

    points = (layer.points - middle) / reach
    surface = pyvista.PolyData.from_regular_faces(points, layer.triangles)
    surface.point_data.active_normals = layer.normals
    lines = pyvista.PolyData(points, lines=pyvista.CellArray.from_regular_cells(layer.edges))
    if layer.shown is None:
        surface.cell_data["paint"] = layer.colours
        paint: dict[str, Any] = {"rgb": True}
    else:
        surface.point_data["paint"] = layer.values
        paint = paint_of(layer.shown)
    if layer.clip is not None:
        origin, normal = (layer.clip[0] - middle) / reach, layer.clip[1]
        surface, lines = (data.clip(normal, origin=origin) for data in (surface, lines))
    if surface.n_cells:
        add_surface(plotter, surface, **paint)
    if lines.n_cells:
        plotter.add_mesh(lines, color=EDGE_COLOUR, line_width=2.5, lighting=False)


def _reduced(pixels: Pixels) -> Pixels:
    from PIL import Image

    return np.asarray(Image.fromarray(pixels[::-1]).reduce(_SUPERSAMPLING))[::-1]
