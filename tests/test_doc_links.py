"""The manual's links lead to a file and a heading, and its maps are true to the tree."""

import re
from pathlib import Path

ROOT = Path(__file__).parent.parent
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])


def prose(page):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text("utf-8"))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.+)$", prose(page))
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def test_every_relative_link_resolves():
    links = [
        (page, link)
        for page in PAGES
        for link in re.findall(r"\]\((?![a-z]+:)([^)\s]+)\)", prose(page))
    ]
    assert links
    broken = [f"{page.relative_to(ROOT)}: {to}" for page, to in links if not resolves(page, to)]
    assert broken == []


def test_the_readme_lists_every_page():
    listed = re.findall(r"\]\((docs/[^)#]+\.md)\)", prose(ROOT / "README.md"))
    assert {ROOT / each for each in listed} == set(ROOT.glob("docs/**/*.md"))


def test_every_path_that_the_manual_names_exists():
    paths = {
        path
        for page in PAGES
        for path in re.findall(r"`((?:bot|flows|tests|tools)/[\w/.-]*)`", prose(page))
    }
    assert paths
    assert {path for path in paths if not (ROOT / path).exists()} == set()


def test_the_walk_through_one_turn_names_what_its_files_define():
    page = prose(ROOT / "docs/maintainer/architecture.md")
    rows = re.findall(r"(?m)^\| `(\S+\.py)` \|([^|]*)\|", page)
    assert rows
    for file, names in rows:
        source = (ROOT / file).read_text("utf-8")
        defined = re.findall(r"(?m)^ *(?:def|class) (\w+)", source)
        assert set(re.findall(r"`(\w+)`", names)) <= set(defined), file
