"""The docs' commands and examples run and print what is shown, and no link is dead."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from vchc_ref.testing import audit

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
# These install, start servers, run for many minutes, or stand for the reader's own files.
NOT_RUN = (
    "pip install",
    ".ci/run",
    "tests.benchmarks",
    "--examples 200000",
    "INSTANCE",
    "my_",
    "_adapter.py",
)
OPTIONAL_TOOLS = ("cc", "coqc", "viprchk")


def commands(language, text):
    """Each command of a block, with the output that is shown for it, if any is."""
    if language == "console":
        return re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", text)
    if language == "python":
        tests = "".join(f"\n{name}()" for name in re.findall(r"def (test_\w+)", text))
        return [(f"python - <<'END'\n{text}{tests}\nEND", "...")]
    return [(line, "...") for line in text.replace("\\\n", "").splitlines()]


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_print_what_is_shown(page, tmp_path):
    """A page's blocks run in order, in one folder. Where ... stands, any text may."""
    for name in ("docs", "certificates"):
        (tmp_path / name).symlink_to(ROOT / name)
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    for language, text in re.findall(r"(?ms)^```(console|sh|python)\n(.*?)^```", page.read_text()):
        if any(mark in text for mark in NOT_RUN):
            continue
        for command, shown in commands(language, text):
            for tool in set(OPTIONAL_TOOLS).intersection(command.split()):
                if not shutil.which(tool):
                    pytest.skip(f"no {tool}, so {page.name} was run only up to: {command}")
            done = subprocess.run(
                command,
                shell=True,
                cwd=tmp_path,
                env=os.environ | {"PATH": path},
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
            )
            pattern = ".*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n|\.\.\.\n?", shown)))
            assert re.fullmatch(pattern, done.stdout, re.DOTALL), (command, done.stdout)
            assert done.returncode == 0 or (language == "console" and done.returncode == 1), done.stdout


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor


def test_the_readme_links_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page.name for page in PAGES if f"{page.name})" not in readme] == ["README.md"]


@pytest.mark.parametrize(("level", "keys"), [("cover", 2), ("bound", 3), ("proof", 4)])
def test_the_answer_of_the_protocol_page_passes_its_levels(level, keys):
    page = (ROOT / "docs" / "protocol.md").read_text()
    request, answer = map(json.loads, re.findall(r"(?s)```json\n(.*?)```", page))
    enough, too_little = (dict([*answer.items()][:count]) for count in (keys, keys - 1))
    assert audit(lambda *_: enough, level=level, replay=request).passed == 1
    assert audit(lambda *_: too_little, level=level, replay=request).failed == 1
