"""The commands and the Python in the manual work as printed.

The blocks of a page run in order, at draft quality, in one scratch folder that holds the examples.
A comment on the line above a block changes that:

    <!-- not run -->      the block is too slow, or opens a window; it is only parsed
    <!-- file: NAME -->   the block is written to that file
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest
import typer

from partproof import pipeline
from partproof.cases.catalogue import MACHINES
from partproof.cli import main
from partproof.cli.application import application
from partproof.cli.options import parse_settings
from partproof.inputs.target import resolve
from partproof.report.files import folder
from partproof.report.pictures import painter

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?:<!-- ([^\n]*?) -->\n+)?^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^(?:\$ )?(?:\w+=\S+ )*(?:\S*/|python -m )?partproof (.*)", re.MULTILINE)
ALWAYS_SLOW = ("open", "view", "verify", "sweep", "size")


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    for place in (tmp_path, tmp_path / "examples"):
        shutil.copytree(ROOT / "examples", place, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    run, save = pipeline.run_target, folder.save
    monkeypatch.setattr(pipeline, "run_target", lambda what, _, *rest: run(what, "draft", *rest))
    monkeypatch.setattr(folder, "save", lambda *a, **k: save(*a, **{**k, "pictures": False}))
    monkeypatch.setattr(painter, "warm_up", lambda: None)


def commands_in(block):
    for line in COMMAND.findall(block.replace("\\\n", " ")):
        words = shlex.split(line, comments=True)
        end = next((i for i, word in enumerate(words) if word in ("|", ">", "&&")), len(words))
        yield words[:end]


def parse(words):
    """Fails on an unknown command, option, part, preset or parameter, or on a wrong unit."""
    command = typer.main.get_command(application()).commands[words[0]]
    given = command.make_context(words[0], words[1:]).params
    target = given.get("target")
    if words[0] in ("fill", "open") and target.endswith(".step"):
        assert Path(target).exists(), words
    elif target and ("." not in target or Path(target).exists()):
        resolve(target, parse_settings(given.get("settings")), given.get("preset"))


def carry_out(words):
    with pytest.raises(SystemExit) as stop:
        main([*words, "--no-pictures"] if words[0] == "faces" else words)
    assert stop.value.code in ((0, 1) if "--strict" in words else (0,)), words


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_page_works_as_printed(page, scratch):
    namespace = {}
    for marker, language, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if marker.startswith("file: "):
            file = Path(marker.removeprefix("file: "))
            file.write_text(block, encoding="utf-8")
            if file.suffix in (".toml", ".py"):
                resolve(file)
        elif language == "python":
            code = compile(block, page.name, "exec")
            if marker != "not run":
                exec(code, namespace)
        elif language in ("sh", "bash", "console"):
            for words in commands_in(block):
                slow = words[0] in ALWAYS_SLOW or (words[0] == "run" and words[1] in MACHINES)
                (parse if slow or marker == "not run" else carry_out)(words)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_to_a_file(page):
    links = re.findall(r"\]\((?!\w+:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
