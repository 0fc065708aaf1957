"""The README and the manual agree with each other and with the code."""

import inspect
import re
from importlib import import_module

import pytest

from docs.scripts import reference
from labmu.cli import COMMANDS
from labmu.metrology import evaluate, load_document
from tests.support.manual import DOCS

README = DOCS.parent / "README.md"
INDEX = DOCS / "README.md"
PAGES = sorted(DOCS.rglob("*.md"))
FENCED = re.compile(r"^```(\w+)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def text_of(path):
    return path.read_text(encoding="utf-8")


def anchors_of(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.+)", FENCED.sub("", text_of(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def blocks_of(page, *languages):
    return [block for language, block in FENCED.findall(text_of(page)) if language in languages]


def documents():
    """Each YAML block, so that none can be a fragment, and each shipped file."""
    for page in PAGES:
        for number, block in enumerate(blocks_of(page, "yaml"), start=1):
            yield pytest.param(block, id=f"{page.name}-{number}")
    for path in sorted(DOCS.glob("examples/*.yaml")):
        yield pytest.param(text_of(path), id=path.name)


def public_names():
    """For each module of python.md, the first column of its table as (name, signature)."""
    for section in text_of(DOCS / "python.md").split("\n## ")[1:]:
        table = section.split("| Name | Is |")[1].split("\n\n")[0]
        cells = " ".join(re.findall(r"^\| (.+?) \|", table, re.MULTILINE))
        module = section.split("`")[1]
        yield pytest.param(module, re.findall(r"`(\w+)(\(.*?\))?`", cells), id=module)


def test_every_relative_link_and_anchor_resolves():
    broken = []
    for page in [README, *PAGES]:
        for link in re.findall(r"\]\((?!https?:)([^)]+)\)", text_of(page)):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                broken.append(f"{page.relative_to(DOCS.parent)}: {link}")
    assert broken == []


def test_the_index_has_one_row_for_each_page():
    rows = re.findall(r"^\|.*\]\((.+?)\)", text_of(INDEX), re.MULTILINE)
    assert sorted(DOCS / row for row in rows) == [page for page in PAGES if page != INDEX]


def test_the_readme_leads_to_each_part_of_the_index():
    linked = set(re.findall(r"\]\(docs/README\.md#(.+?)\)", text_of(README)))
    assert linked == anchors_of(INDEX) - {"the-labmu-manual"}


@pytest.mark.parametrize("page", reference.PAGES)
def test_the_generated_pages_are_current(page):
    assert text_of(DOCS / page) == reference.PAGES[page](), "Run: python -m docs.scripts.reference"


def test_each_screenshot_is_small_and_is_shown():
    pages = "".join(map(text_of, PAGES))
    for picture in DOCS.glob("images/*"):
        assert picture.stat().st_size < 150_000, picture.name
        assert f"images/{picture.name})" in pages


def test_every_command_is_in_the_table_of_commands():
    listed = re.findall(r"(?:^\||,) `labmu (\w+)", text_of(DOCS / "running/commands.md"), re.MULTILINE)
    assert set(listed) == set(COMMANDS)


@pytest.mark.parametrize("content", list(documents()))
def test_each_budget_document_evaluates(content):
    result = evaluate(load_document(content), simulate=False).as_json()
    assert (result.get("outputs") or result["ranges"])[0]["U"] > 0


def test_the_shipped_cadmium_document_is_the_one_shown():
    assert text_of(DOCS / "examples/cadmium.yaml") in blocks_of(DOCS / "reference/document.md", "yaml")


@pytest.mark.parametrize(("module_name", "names"), list(public_names()))
def test_the_public_names_are_those_that_their_module_exports(module_name, names):
    module = import_module(module_name)
    assert sorted(name for name, _ in names) == sorted(module.__all__)
    for name, signature in names:
        exported = getattr(module, name)
        if signature:
            assert re.findall(r"[( ](\w+)", signature) == list(inspect.signature(exported).parameters), name
