"""The messages that the source uses and those that the catalogues hold."""

from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from tests.shared import ROOT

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
    for path in sorted((ROOT / "locales" / "zh" / "LC_MESSAGES").glob("*.po")):
        with path.open("rb") as file:
            for entry in read_po(file, abort_invalid=True):
                if entry.id:
                    yield (
                        (entry.id[0], entry.string[0])
                        if entry.pluralizable
                        else (entry.id, entry.string)
                    )
