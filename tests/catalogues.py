"""The messages that the source uses and those that the catalogue holds. Run it to update."""

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from tests.shared import ROOT

CATALOGUE = ROOT / "locales" / "zh" / "LC_MESSAGES" / "messages.po"
HEADER = rb"""# Simplified Chinese, model-written. Traditional Chinese is derived from it.
msgid ""
msgstr ""
"Language: zh\n"
"Content-Type: text/plain; charset=utf-8\n"

"""
KEYWORDS = {"_": None, "N_": None, "html": None, "plural": (1, 2)}
SOURCES = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")]


def used_messages():
    """Each message, singular if it has a plural, with the first place that uses it."""
    found = {}
    options = {"**.html": {"silent": "false"}}
    for path, line, message, *_ in extract_from_dir(ROOT / "bot", SOURCES, options, KEYWORDS):
        singular = message if isinstance(message, str) else message[0]
        if singular:
            found.setdefault(singular, f"bot/{path}:{line}")
    return found


def translations():
    """The Chinese of each message. It has no plural, so a singular stands for both."""
    with CATALOGUE.open("rb") as file:
        return {entry.id: entry.string for entry in read_po(file, abort_invalid=True) if entry.id}


def update_catalogue():
    """Add the source's new messages, untranslated, and drop those that it no longer uses."""
    known = translations()
    catalogue = Catalog(locale="zh")
    for message, place in used_messages().items():
        catalogue.add(message, known.get(message, ""), locations=[(place.split(":")[0], None)])
    with CATALOGUE.open("wb") as file:
        file.write(HEADER)
        write_po(file, catalogue, width=100, omit_header=True, include_lineno=False)


if __name__ == "__main__":
    update_catalogue()
