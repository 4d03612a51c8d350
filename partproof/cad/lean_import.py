"""Importing this loads CadQuery without its viewer, its DXF files and its constraint solvers.

Those take over half of its time, and no solid needs them. Stand-ins take their place, and load
the real thing if one is ever used. It is for the kernel's own process, where no user's code runs.
"""

import contextlib
import importlib
import importlib.abc
import importlib.machinery
import sys
from collections.abc import Iterator
from types import ModuleType
from typing import Any

_PUT_OFF = ("vtk", "vtkmodules", "ezdxf", "casadi", "nlopt", "OCP.IVtkOCC", "OCP.IVtkVTK")


def _is_put_off(name: str) -> bool:
    return any(name == own or name.startswith(f"{own}.") for own in _PUT_OFF)


class _LateClass(type):
    """Fit to stand in an annotation or a default until it is called or looked into."""

    def _real(cls) -> Any:
        module, *path = vars(cls)["source"]
        real = importlib.import_module(module)
        for name in path:
            is_held = hasattr(real, name)
            real = getattr(real, name) if is_held else importlib.import_module(f"{module}.{name}")
        return real

    def __call__(cls, *args: Any, **options: Any) -> Any:
        return cls._real()(*args, **options)

    def __getattr__(cls, name: str) -> Any:
        return _late(*vars(cls)["source"], name)


def _late(*source: str) -> Any:
    if source[-1].startswith("_"):
        raise AttributeError(source[-1])
    late = _LateClass(source[-1], (), {"source": source})
    return late if _STAND_INS in sys.meta_path else late._real()


class _StandIns(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def find_spec(self, name: str, *_: Any) -> importlib.machinery.ModuleSpec | None:
        spec = importlib.machinery.ModuleSpec(name, self, is_package=True)
        return spec if _is_put_off(name) else None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = lambda name: _late(module.__name__, name)


_STAND_INS = _StandIns()


@contextlib.contextmanager
def _putting_off() -> Iterator[None]:
    before = set(sys.modules)
    sys.meta_path.insert(0, _STAND_INS)
    try:
        yield
    finally:
        sys.meta_path.remove(_STAND_INS)
        for name in filter(_is_put_off, set(sys.modules) - before):
            del sys.modules[name]


try:
    with _putting_off():
        import cadquery  # noqa: F401
except Exception:  # A later CadQuery may use one of them as it loads; it is then loaded whole.
    for loaded in [name for name in sys.modules if name.partition(".")[0] == "cadquery"]:
        del sys.modules[loaded]
