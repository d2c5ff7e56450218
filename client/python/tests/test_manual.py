import doctest
import re
from pathlib import Path

from conftest import Site

MANUAL = Path(__file__).parents[3] / "docs/python.md"


def test_the_manuals_examples_give_what_it_shows(site: Site) -> None:
    text = MANUAL.read_text(encoding="utf-8")
    for name, source in re.findall(r"```text\n[!#] (\S+)\n(.*?)```", text, re.DOTALL):
        site.save(name, source)
    site.start()
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))
    examples = doctest.DocTestParser().get_doctest(session, {}, MANUAL.name, None, None)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted) == (0, text.count("\n>>> "))
