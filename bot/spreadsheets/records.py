"""The columns of a roster and of dated paper forms, and the words that people put in them."""

import re
from typing import cast

from bot.errors import RefusedError
from bot.instruments.item import Respondent
from bot.instruments.loader import YamlFile
from bot.language import N_, Language, detect_language, folded
from bot.resources import FLOWS
from bot.spreadsheets.table import headings
from bot.spreadsheets.upload import quotable

_LISTS = YamlFile(FLOWS / "spreadsheets" / "headings.yaml").data


def _listed(name: str) -> dict[str, str]:
    return headings(**{meaning: "|".join(words) for meaning, words in _LISTS[name].items()})


ROSTER, ROSTER_ELSE = _listed("roster"), _listed("roster_else")
ROSTER_RANKS = (ROSTER, ROSTER_ELSE, *(_listed(f"roster_{n}") for n in ("any", "last", "beside")))
FORMS = _listed("forms")
FORMS_ELSE = tuple(_listed(f"forms_{name}") for name in ("else", "any", "last", "study"))
_LANGUAGES, _RESPONDENTS = _listed("languages"), _listed("respondents")
_SEXES = _listed("sexes")


def read_code(cell: str) -> str:
    """An ID, without the decimal that a program gives to a column of numbers."""
    if re.fullmatch(r"\d([.,]\d+)?[eE]\+\d\d", cell):
        cause = N_(
            "Excel has rounded this ID to '{cell}', and its last digits are lost. "
            "Format the column as text, then type or paste the IDs again."
        )
        raise RefusedError(cause, cell=quotable(cell))
    return re.sub(r"^(\d+)\.0$", r"\1", cell)


def lookalike(code: str) -> str:
    """What is left of an ID that a spreadsheet or a typist has been at."""
    return code.lstrip("0").casefold()


def read_language(cell: str) -> Language:
    if language := detect_language(_LANGUAGES.get(folded(cell), cell)) or detect_language(
        folded(cell)
    ):
        return language
    cause = N_("'{cell}' is not one of {values}.")
    raise RefusedError(cause, cell=quotable(cell), values="en, zh, zh-hant")


def read_sex(cell: str) -> str:
    if sex := _SEXES.get(folded(cell)):
        return sex
    cause = N_("'{cell}' is not one of {values}.")
    raise RefusedError(cause, cell=quotable(cell), values="female, male, other, 女, 男")


def read_respondent(cell: str) -> Respondent:
    if respondent := _RESPONDENTS.get(folded(cell)):
        return cast(Respondent, respondent)
    cause = N_("'{cell}' is not one of {values}.")
    raise RefusedError(cause, cell=quotable(cell), values=", ".join(_LISTS["respondents"]))
