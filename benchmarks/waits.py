"""The waits that a user meets most: `python -m benchmarks.waits`. It needs Chromium.

A run of the example bracket with no cache is set beside `import cadquery`, in turns. Then the page
is timed from the Enter key to the new field on its canvas, and to the verdict.
"""

import argparse
import contextlib
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
COMMAND = (sys.executable, "-m", "partproof")
# Seconds between changes, in which the page writes its result folder.
THINKING = 5.0
# Gives the seconds from the next Enter key until a new field is drawn, and until its verdict shows.
WATCH = """() => {
  const figure = document.getElementById("model-field"), old = figure.dataset.id;
  window.timed = new Promise((done, fail) => addEventListener("keydown", (event) => {
    let field;
    const look = () => {
      const now = (performance.now() - event.timeStamp) / 1000;
      if (figure.dataset.id !== old) field ??= now;
      const isSettled = page.answer && figure.dataset.id === page.link.state.run.fields.id;
      if (field && isSettled) done([field, now]);
      else if (now > 120) fail(new Error(document.getElementById("outcome").innerText));
      else setTimeout(look, 10);
    };
    look();
  }, { once: true }));
}"""


def seconds(command: Sequence[str], folder: Path, cache: Path) -> float:
    start, environment = time.perf_counter(), {**os.environ, "PARTPROOF_CACHE": str(cache)}
    subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
    return time.perf_counter() - start


def cold_run(folder: Path, repeats: int) -> None:
    run = (*COMMAND, "run", "bracket.toml")
    seconds(run, folder, folder / "compiling")
    pairs = []
    for turn in range(repeats):
        cache = folder / f"empty-{turn}"
        importing = seconds((sys.executable, "-c", "import cadquery"), folder, cache)
        pairs.append((importing, seconds(run, folder, cache)))
    report("import cadquery, s", [importing for importing, _ in pairs])
    report("run bracket.toml with no cache, s", [running for _, running in pairs])
    report("  over the import", [running / importing for importing, running in pairs])


@contextlib.contextmanager
def chromium() -> Iterator[Any]:
    flags = ["--disable-background-networking", "--enable-unsafe-swiftshader"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)


@contextlib.contextmanager
def solved_page(browser: Any, target: str, folder: Path) -> Iterator[Any]:
    environment = {**os.environ, "PARTPROOF_CACHE": str(folder / f"cache-{target}")}
    command = (*COMMAND, "open", target, "--no-browser")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, cwd=folder, env=environment, text=True, **pipes) as server:
        try:
            page = browser.new_page(viewport={"width": 1440, "height": 860})
            page.set_default_timeout(300_000)
            page.goto(server.stdout.readline().strip())
            page.locator("#run").click()
            page.get_by_role("link", name="Open the report").wait_for()
            yield page
            page.close()
        finally:
            server.terminate()


def changes(page: Any, title: str, box: str, values: Callable[[int], str], repeats: int) -> None:
    times = []
    for turn in range(repeats):
        page.wait_for_timeout(1000 * THINKING)
        page.evaluate(WATCH)
        page.get_by_label(box).fill(values(turn))
        page.keyboard.press("Enter")
        times.append(page.evaluate("window.timed"))
    report(f"{title}: to the field, s", [field for field, _ in times])
    report("  to the verdict, s", [verdict for _, verdict in times])


def report(title: str, figures: Sequence[float]) -> None:
    spread = f"{min(figures):.2f} to {max(figures):.2f}"
    print(f"{title:<48}{statistics.median(figures):6.2f}   ({spread})", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--only", choices=("run", "page"))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder, repeats = Path(name), options.repeats
        for file in EXAMPLES.glob("bracket.*"):
            shutil.copy(file, folder)
        print("Medians, and the least and the most.")
        if options.only != "page":
            cold_run(folder, repeats)
        if options.only == "run":
            return
        with chromium() as browser:
            with solved_page(browser, "bracket.toml", folder) as page:
                changes(
                    page,
                    "bracket, a load's size",
                    "L1 force",
                    lambda n: f"{1300 * 0.85**n:.4g} N",
                    repeats,
                )
                turned = "Direction as x, y, z"
                changes(
                    page,
                    "bracket, a load's direction",
                    turned,
                    lambda n: f"{n + 1}, 0, -5",
                    repeats,
                )
            with solved_page(browser, "chamber", folder) as page:
                changes(
                    page, "chamber, a dimension", "outer radius", lambda n: f"{15 + n}", repeats
                )


if __name__ == "__main__":
    main()
