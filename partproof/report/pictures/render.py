"""Off-screen drawing with VTK. It can abort, so `pictures` calls it in another process."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from partproof.report.pictures.outer_surface import DrawnSurface, Floats, Indices
from partproof.report.pictures.quantities import Quantity

Pixels = NDArray[np.uint8]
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
    from partproof.report.pictures import actors

    # Single precision must not have to carry a part's distance from the origin, or its size.
    middle = layers[0].points.mean(axis=0)
    reach = float(np.linalg.norm(layers[0].points - middle, axis=1).max())
    window, renderer = _window()
    try:

        def shoot(shot: Shot, magnified: int) -> Pixels:
            centre, camera = (shot.centre - middle) / reach, renderer.GetActiveCamera()
            window.SetSize(*(side * magnified for side in shot.size))
            camera.SetFocalPoint(*centre)
            camera.SetPosition(*centre + 4 * shot.axes[2])
            camera.SetViewUp(*shot.axes[1])
            camera.SetParallelScale(shot.size[1] / 2 / shot.scale / reach)
            camera.SetClippingRange(1.5, 6.5)
            window.Render()
            return _pixels(window)

        for layer in layers:
            _add(renderer, layer, middle, reach)
        pictures = [_reduced(shoot(shot, _SUPERSAMPLING)) for shot in shots]
        if layers[0].faces is None:
            return [(picture, None) for picture in pictures]
        renderer.RemoveAllViewProps()
        digits = 256 ** np.arange(3)
        surface = actors.poly_data((layers[0].points - middle) / reach, layers[0].triangles)
        numbers = (layers[0].faces[:, None] // digits % 256).astype(np.uint8)
        surface.GetCellData().AddArray(actors.array(numbers))
        renderer.AddActor(actors.surface_actor(surface, is_lit=False))
        faces = [shoot(shot, 1) @ digits for shot in shots]
        return [(p, f * (f < 256**3 - 1)) for p, f in zip(pictures, faces, strict=True)]
    finally:
        renderer.RemoveAllViewProps()


@functools.cache
def _window() -> tuple[Any, Any]:
    """With its renderer. One for all pictures, since its shaders are compiled anew for each."""
    import vtkmodules.vtkRenderingOpenGL2  # noqa: F401
    from vtkmodules.vtkRenderingCore import vtkRenderer, vtkRenderWindow

    from partproof.report.pictures import actors

    window, renderer = vtkRenderWindow(), vtkRenderer()
    window.SetOffScreenRendering(True)
    window.SetMultiSamples(0)
    window.AddRenderer(renderer)
    renderer.SetBackground(1, 1, 1)
    renderer.AddLight(actors.light())
    renderer.GetActiveCamera().ParallelProjectionOn()
    return window, renderer


def _pixels(window: Any) -> Pixels:
    """What was last drawn. A screenshot would draw it again."""
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkCommonCore import vtkUnsignedCharArray

    (width, height), read = window.GetSize(), vtkUnsignedCharArray()
    window.GetPixelData(0, 0, width - 1, height - 1, 1, read, 0)
    return vtk_to_numpy(read).reshape(height, width, 3)[::-1]


def _add(renderer: Any, layer: Layer, middle: Floats, reach: float) -> None:
    from partproof.report.pictures import actors

    points = (layer.points - middle) / reach
    surface, lines = (actors.poly_data(points, cells) for cells in (layer.triangles, layer.edges))
    surface.GetPointData().SetNormals(actors.array(layer.normals, "normals"))
    if layer.shown is None:
        surface.GetCellData().AddArray(actors.array(layer.colours))
    else:
        surface.GetPointData().AddArray(actors.array(layer.values))
    if layer.clip is not None:
        plane = (layer.clip[0] - middle) / reach, layer.clip[1]
        surface, lines = (actors.clipped(data, *plane) for data in (surface, lines))
    renderer.AddActor(actors.surface_actor(surface, layer.shown))
    renderer.AddActor(actors.line_actor(lines, 2.5))


def _reduced(pixels: Pixels) -> Pixels:
    from PIL import Image

    return np.asarray(Image.fromarray(pixels[::-1]).reduce(_SUPERSAMPLING))[::-1]
