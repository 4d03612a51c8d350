import os
import shutil

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
FLAGS = [
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-sync",
    "--disable-component-update",
    "--enable-unsafe-swiftshader",
]


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """Tests neither read nor fill the user's cache."""
    os.environ["PARTPROOF_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session", autouse=True)
def no_hurry():
    """A busy machine must change no result."""
    from partproof import pipeline

    pipeline.TIME_BUDGETS.update(dict.fromkeys(pipeline.TIME_BUDGETS, 1e6))


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("needs chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=FLAGS)


@pytest.fixture
def assert_proven():
    """Asserts a converged field and binding checks that agree."""

    def check(result):
        assert result.converged
        assert result.peak.status == "converged"
        binding = {c.name: (c.verdict, c.fea, c.analytic) for c in result.checks if c.binding}
        verdicts = {verdict for verdict, _, _ in binding.values()}
        assert "agrees" in verdicts, binding
        assert verdicts <= {"agrees", "out-of-range"}, binding

    return check
