"""The messages that the source uses and those that the catalogue holds."""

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
"Plural-Forms: nplurals=1; plural=0;\n"

"""
KEYWORDS = {"_": None, "N_": None, "html": None, "plural": (1, 2)}
SOURCES = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")]


def _extracted():
    """By its singular: each message, a pair if it has a plural, and the first place to use it."""
    found = {}
    options = {"**.html": {"silent": "false"}}
    for path, line, message, *_ in extract_from_dir(ROOT / "bot", SOURCES, options, KEYWORDS):
        if singular := _first(message):
            known, place = found.get(singular, (message, f"bot/{path}:{line}"))
            found[singular] = (known if isinstance(message, str) else message[:2], place)
    return found


def _first(forms):
    return forms if isinstance(forms, str) else forms[0]


def used_messages():
    """Each message, singular if it has a plural, with the first place that uses it."""
    return {singular: place for singular, (_message, place) in _extracted().items()}


def translations():
    """The Chinese of each message, by its singular. Chinese has one form for every number."""
    with CATALOGUE.open("rb") as file:
        entries = read_po(file, abort_invalid=True)
    return {_first(entry.id): _first(entry.string) for entry in entries if entry.id}


def _source_messages(known):
    catalogue = Catalog(locale="zh")
    for singular, (message, place) in _extracted().items():
        text = known.get(singular, "")
        forms = text if isinstance(message, str) else (text,)
        catalogue.add(message, forms, locations=[(place.split(":")[0], None)])
    return catalogue


def update_catalogue():
    """Add the source's new messages, untranslated, and drop those that it no longer uses."""
    catalogue = _source_messages(translations())
    with CATALOGUE.open("wb") as file:
        file.write(HEADER)
        write_po(file, catalogue, width=100, omit_header=True, include_lineno=False)


def update_further_catalogue(folder):
    """The same for another language. A new catalogue gets that language's plural rule."""
    path = folder / "LC_MESSAGES" / "messages.po"
    catalogue = Catalog(locale=folder.name, project="Rehabot", fuzzy=False)
    if path.exists():
        with path.open("rb") as file:
            catalogue = read_po(file, abort_invalid=True)
    catalogue.update(_source_messages({}), no_fuzzy_matching=True)
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        write_po(file, catalogue, width=100, ignore_obsolete=True, include_lineno=False)
