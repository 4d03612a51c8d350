"""The CAD kernel's own process. Importing this is cheap, so a command can start it first of all."""

from partproof.worker import Worker

cad = Worker("the CAD kernel", ("partproof.cad.lean_import", "partproof.geometry.survey"))
_guessed: list[Worker] = []


def start_on_a_guess() -> None:
    """Before it is known whether the solid is in the cache."""
    cad.start()
    _guessed.append(cad)


def settle_the_guess(is_needed: bool) -> None:
    while _guessed:
        worker = _guessed.pop()
        if not is_needed:
            worker.stop()
