"""The Python examples of the manual. Those on one page share their names."""

import doctest
import re
from pathlib import Path
from typing import Any

import pytest

ROOT = Path(__file__).parents[3]
BLOCK = re.compile(r"^```(python|pycon)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", ROOT / "bindings/python/README.md", *sorted(ROOT.glob("docs/*.md"))]
EXAMPLES = [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))]


def test_the_pages_are_found() -> None:
    assert len(EXAMPLES) >= 5


@pytest.mark.parametrize("page", EXAMPLES, ids=lambda page: str(page.relative_to(ROOT)))
def test_examples(page: Path) -> None:
    text = page.read_text("utf-8")
    names: dict[str, Any] = {}
    for block in BLOCK.finditer(text):
        line = text.count("\n", 0, block.start(2))
        if block[1] == "python":
            exec(compile("\n" * line + block[2], page, "exec"), names)
        else:
            session = doctest.DocTestParser().get_doctest(block[2], names, "", str(page), line)
            failed, attempted = doctest.DocTestRunner().run(session, clear_globs=False)
            assert (failed, attempted > 0) == (0, True)
            names = session.globs
