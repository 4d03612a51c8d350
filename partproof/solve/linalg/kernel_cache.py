"""Numba trusts its cache: a truncated file raises on every run, and a flipped bit is executed."""

import contextlib
import functools
import hashlib
import pickle
from collections.abc import Callable, Iterator
from typing import Any

from numba.core.serialize import dumps

_kernels: list[Any] = []


class _CheckedFiles:
    """Stands before a kernel's cache files. What fails its checksum is compiled and saved again."""

    def __init__(self, files: Any) -> None:
        self._files, self._source = files, files._source_stamp
        self.flush, self.index = files.flush, files._load_index

    def load(self, key: Any) -> Any:
        with contextlib.suppress(Exception):  # Unpickling a damaged file can raise anything.
            checksum, content = self._files.load(key)
            if checksum == hashlib.sha256(content).digest():
                # After a kill, or two runs at once, a sound index can point at another's code.
                label, code = pickle.loads(content)
                return code if label == (key, self._source) else None
        return None

    def save(self, key: Any, code: Any) -> None:
        content = dumps(((key, self._source), code))
        entry = hashlib.sha256(content).digest(), content
        # A full or read-only disk costs the short cut, not the run.
        with contextlib.suppress(OSError):
            try:
                self._files.save(key, entry)
            except Exception:
                self.flush()  # Saving reads the index first.
                self._files.save(key, entry)


def checked(dispatcher: Any) -> Any:
    """Numba has no public hook for this. Should its insides change, its own cache serves."""
    with contextlib.suppress(AttributeError):
        dispatcher._cache._cache_file = _CheckedFiles(dispatcher._cache._cache_file)
        _kernels.append(dispatcher)
    return dispatcher


def loadings() -> Iterator[Callable[[], object]]:
    """A call for each kernel that is on the disk for this processor, which loads it."""
    for dispatcher in _kernels:
        cache, codegen = dispatcher._cache, dispatcher.targetctx.codegen()
        for key in cache._cache_file.index():
            if key == cache._index_key(key[0], codegen):
                yield functools.partial(dispatcher.compile, key[0])
