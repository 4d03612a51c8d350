"""Still pictures, drawn in a process of their own, so that a failure costs only the picture.

Importing this module is cheap; the work is in `renderings`.
"""

from __future__ import annotations

import importlib
import os
import threading
from concurrent.futures import Future
from pathlib import Path
from typing import TYPE_CHECKING, Any

from partproof.errors import AnalysisError, InputError
from partproof.worker import Worker, when_waiting

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from partproof.report.pictures.numbered_faces import Tag

_painter = Worker("the drawing process", ("partproof.report.pictures.rehearsal",))
_expected: list[bool] = []
# Seconds. Less loses a slow machine's pictures; more waits longer on a driver that hangs.
_TIMEOUT = 120.0


def warm_up() -> None:
    """Start the drawing process, so that its start-up overlaps with other work."""
    _painter.start()


def expect_pictures() -> None:
    """Have it start during a long wait, once the solid is built. Until then no core is idle."""
    _expected[:] = [True]


def start_if_expected() -> None:
    if _expected:
        _expected.clear()
        when_waiting(warm_up, lambda: importlib.import_module(f"{__package__}.renderings"))


def painted(function: Callable[..., Any], *args: Any) -> Any:
    """`function(*args)` in the drawing process. Any failure is an AnalysisError."""
    try:
        return _painter.call(function, *args, timeout=_TIMEOUT)
    except Exception as error:  # VTK's and the graphics driver's failures have no common type.
        raise AnalysisError(
            f"{str(error).rstrip('.') or type(error).__name__}. Drawing needs OpenGL, through a "
            "display, EGL or OSMesa (on Debian and Ubuntu: apt install libegl1 libgl1-mesa-dri)."
        ) from error


def being_painted(function: Callable[..., Any], *args: Any) -> Future[Any]:
    """`painted`, without waiting for it."""
    outcome: Future[Any] = Future()

    def paint() -> None:
        try:
            outcome.set_result(painted(function, *args))
        except BaseException as error:
            outcome.set_exception(error)

    # An executor's thread would hold up the exit after Ctrl-C.
    threading.Thread(target=paint, daemon=True).start()
    return outcome


def face_picture(
    points: Any,
    triangles: Any,
    triangle_faces: Any,
    path: str | os.PathLike[str],
    title: str = "",
    tags: Sequence[Tag] = (),
) -> tuple[list[Path], list[int]]:
    """Write a PNG of a tessellation with its faces numbered, and beside it any close-ups.

    Gives the files, and the faces that none of them names.
    """
    from partproof.report.pictures.numbered_faces import numbered_faces
    from partproof.report.staging import commit, staging

    pngs, unseen = painted(numbered_faces, points, triangles, triangle_faces, title, tags)
    target = Path(path)
    close_ups = [f"{target.stem}-close-{number}.png" for number in range(1, 10)]
    names = [target.name, *close_ups[: len(pngs) - 1]]
    try:
        with staging(target.parent) as staged:
            for name, png in zip(names, pngs, strict=True):
                (staged / name).write_bytes(png)
            commit(staged, target.parent, close_ups, last=target.name)
    except OSError as error:
        raise InputError(
            f"cannot write {target}: {error.strerror}. Choose another place."
        ) from error
    return [target.with_name(name) for name in names], unseen
