"""What runs in the page's analysing process, which stays loaded from one run to the next.

A task has a thread of its own, so that the process can be asked for news while it works.
"""

import contextlib
import json
import queue
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from partproof import progress
from partproof.errors import PartproofError
from partproof.units import UnitSystem

# Characters for the 3D model. More draw a finer field, and delay it.
_MODEL_BUDGET = 2_400_000
# Seconds that a request for news waits. More delays a cancel.
_PATIENCE = 0.05


@dataclass(frozen=True)
class Job:
    """`command` gives the same result on the command line."""

    target: Any
    quality: str
    units: UnitSystem
    folder: Path
    command: str


class _Cancelled(BaseException):
    pass


class _Task:
    def __init__(self, work: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        self.news: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        self.is_cancelled = False
        threading.Thread(target=self._do, args=(work, arguments), daemon=True).start()

    def _hear(self, text: str) -> None:
        if self.is_cancelled:
            raise _Cancelled
        self.news.put(("said", text))

    def _do(self, work: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        try:
            with progress.listening(self._hear):
                self.news.put(("done", work(*arguments)))
        except _Cancelled:
            self.news.put(("cancelled", None))
        except Exception as error:
            plain = isinstance(error, PartproofError) or type(error).__module__ == "builtins"
            self.news.put(("failed", error if plain else RuntimeError(repr(error))))


_current: dict[str, Any] = {}
_saving = threading.Lock()


def begin(work: Callable[..., Any], *arguments: Any) -> None:
    _current["task"] = _Task(work, arguments)


def news(cancel: bool) -> tuple[str, Any] | None:
    """What the last task "said", or that it is "done", "failed" or "cancelled"."""
    task = _current["task"]
    task.is_cancelled = cancel
    with contextlib.suppress(queue.Empty):
        return task.news.get(timeout=_PATIENCE)
    return None


def warm_up() -> None:
    from partproof import pipeline
    from partproof.cad.process import cad

    cad.start()
    pipeline.warm_up()


def analyse(job: Job) -> tuple[str, bytes | None]:
    """The answer, and the data of its 3D view, each as JSON."""
    from partproof import api
    from partproof.app.answer import answer_of
    from partproof.report.files.stamp import with_command
    from partproof.report.html.document import Illustrated, models_of
    from partproof.result import MachineResult

    _current["result"] = result = with_command(
        api.run(job.target, quality=job.quality), job.command
    )
    parts = result.parts if isinstance(result, MachineResult) else [result]
    shown, answer = (
        next((p for p in parts if p.field or p.filling), None),
        answer_of(result, job.units),
    )
    if shown is None:
        return json.dumps(answer), None
    models = models_of(Illustrated(shown, job.units, pictures=False), job.units, _MODEL_BUDGET)
    answer["fields"] = [name for name, data in models.items() if data]
    answer["of"] = shown.label if shown is not result else ""
    return json.dumps(answer), json.dumps(models).encode()


def save(job: Job) -> None:
    result = _current["result"]
    with _saving, progress.listening(None):
        result.save(job.folder, units=job.units)
