"""The command that reproduces a result, which its files record."""

import dataclasses
from typing import Any

from partproof.result import MachineResult


def with_command(result: Any, command: str) -> Any:
    if isinstance(result, MachineResult):
        parts = tuple(with_command(part, command) for part in result.parts)
        summary = with_command(result.summary, command)
        return dataclasses.replace(result, summary=summary, parts=parts)
    return dataclasses.replace(result, command=command)
