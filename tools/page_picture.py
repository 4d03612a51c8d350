"""Takes the manual's picture of the page: `python -m tools.page_picture`. It needs Chromium."""

import shutil
import tempfile
from pathlib import Path

from benchmarks.waits import EXAMPLES, chromium, solved_page

PICTURE = EXAMPLES.parent / "docs" / "pictures" / "page.png"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        for file in EXAMPLES.glob("bracket.*"):
            shutil.copy(file, folder)
        with solved_page(browser, "bracket.toml", Path(folder)) as page:
            page.set_viewport_size({"width": 1440, "height": 680})
            page.get_by_text("Saved in").wait_for()
            page.locator("#model-field [name=reset]").click()
            page.mouse.move(700, 10)
            page.screenshot(path=PICTURE)


if __name__ == "__main__":
    main()
