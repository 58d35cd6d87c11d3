"""The messages that the source uses and those that the catalogues hold."""

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from tests.shared import ROOT

CATALOGUES = ROOT / "locales" / "zh" / "LC_MESSAGES"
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
    """Pairs of a message and its Chinese."""
    for path in sorted(CATALOGUES.glob("*.po")):
        with path.open("rb") as file:
            for entry in read_po(file, abort_invalid=True):
                if entry.id:
                    yield (
                        (entry.id[0], entry.string[0])
                        if entry.pluralizable
                        else (entry.id, entry.string)
                    )


def update_catalogue():
    """Add the source's new messages, untranslated, and drop those that it no longer uses."""
    known = dict(translations())
    catalogue = Catalog(locale="zh")
    for message, place in used_messages().items():
        catalogue.add(message, known.get(message, ""), locations=[(place.split(":")[0], None)])
    with (CATALOGUES / "messages.po").open("wb") as file:
        file.write(HEADER)
        write_po(file, catalogue, width=100, omit_header=True, include_lineno=False)


if __name__ == "__main__":
    update_catalogue()
