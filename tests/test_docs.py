"""What the README and docs/ show is run, and what they link to exists."""

import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import qtri_cli
from tests.support.command import ENVIRONMENT, ROOT, SAMPLES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
QUICK = {"README.md", "commands.md", "development.md", "files.md", "python.md"}


def blocks(page):
    return re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text())


def run(folder, *command):
    done = subprocess.run(command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True)
    assert done.returncode == 0, f"{command[-1]}\n{done.stderr}"
    return done.stdout


@pytest.mark.parametrize(
    "page",
    [pytest.param(p, marks=() if p.name in QUICK else pytest.mark.sweep) for p in PAGES],
    ids=lambda page: page.name,
)
def test_examples(page, tmp_path):
    """A text block is part of the output before it. Blocks marked console are left to .ci/run."""
    shutil.copytree(SAMPLES, tmp_path / "samples")
    printed = ""
    for language, text in blocks(page):
        if language == "sh":
            printed = run(tmp_path, "bash", "-e", "-o", "pipefail", "-c", text)
        elif language == "python":
            printed = run(tmp_path, sys.executable, "-c", text)
        elif language == "text":
            assert text in printed
        elif language in ("json", "toml"):
            assert qtri_cli.check(qtri_cli.loads(text))
        elif language == "yaml":
            run(tmp_path, "bash", "-c", re.search(r"- (qtri .*)", text)[1])
            assert ElementTree.parse(tmp_path / "report.xml").getroot().get("failures") == "0"
        else:
            for target in re.findall(r"make \w+", text):
                assert target in (ROOT / ".ci/run").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\(([^)#]+)", re.sub(r"(?s)```.*?```|`.*?`", "", page.read_text()))
    assert [
        target for target in targets if "://" not in target and not (page.parent / target).exists()
    ] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_headings(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)#([^)]+)\)", page.read_text()):
        headings = re.findall(r"(?m)^#+ (.*)", (page.parent / (target or page.name)).read_text())
        assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    assert all(
        f"({page.relative_to(ROOT).as_posix()})" in PAGES[0].read_text() for page in PAGES[1:]
    )


def test_each_listed_spelling_is_read():
    section = (ROOT / "docs/files.md").read_text().partition("| Part |")[2].partition("\n\n")[0]
    spellings = re.findall("`(.+?)`", section)
    assert len(spellings) > 20
    assert all(qtri_cli.load([[text]])["entries"] != [["0"]] for text in spellings)
