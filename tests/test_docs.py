import re

import pytest
from manual import blocks, run_examples
from reference import ROOT

import chiptree as ct

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_examples(page, cli):
    run_examples(page, cli)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_docs_mention_every_public_name():
    text = "".join(page.read_text() for page in PAGES)
    assert [name for name in ct.__all__ if not re.search(rf"(ct\.|`){name}\b", text)] == []


def test_the_citation_has_this_version():
    assert f"\nversion: {ct.__version__}\n" in (ROOT / "CITATION.cff").read_text()
