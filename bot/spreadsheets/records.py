"""The columns of a roster and of dated paper forms, and the words that people put in them."""

import re
from functools import partial
from pathlib import Path
from typing import cast

from bot.errors import RefusedError
from bot.instruments.item import Respondent
from bot.instruments.loader import YamlFile
from bot.language import N_, Language, detect_language, folded
from bot.spreadsheets.choices import Understood
from bot.spreadsheets.table import Headings, Row, Table, headings
from bot.spreadsheets.upload import quotable

_LISTS = YamlFile(Path(__file__).with_name("headings.yaml")).data


def _listed(name: str) -> dict[str, str]:
    """Return one list of headings.yaml as a map from each folded word to its meaning."""
    return headings(**{meaning: "|".join(words) for meaning, words in _LISTS[name].items()})


ROSTER = _listed("roster")
ROSTER_ELSE = _listed("roster_else")
_ANY_ID, _LAST_ID, ROSTER_BESIDE = (_listed(f"roster_{n}") for n in ("any", "last", "beside"))
FORMS = _listed("forms")
FORMS_ELSE = tuple(
    _listed(f"forms_{name}") for name in ("else", "any", "last", "study", "name", "beside")
)
_LANGUAGES = _listed("languages")
_RESPONDENTS = _listed("respondents")
_SEXES = _listed("sexes")
_NOTHING = _listed("nothing")
_CAREGIVER = re.compile(
    r"(?:主要|紧急)?(?:家属|照[护顾][者人]|陪护人?|监护人|联系人|caregiver|carer|nextofkin|emergencycontact)"
    r"(?:的|信息|情况|资料|s?details|s?information|s)?(?P<detail>.+)"
)
# Only prefixes that cannot make a column someone else's, as "spouse_" would.
_PREFIX = re.compile(
    r"([tv]\d{1,2}|baseline|pt|patient|demo|demographics|基线|(患者|病人)?基本信息|患者信息|患者|病人)"
    r"([\W_]+|(?=[一-鿿]))",
    re.IGNORECASE,
)
_UNKNOWN = re.compile(
    r"[-—–/\\.0?？\s]*|[无無]|暂无|不[详詳明]|未知|不清楚|不知道|未提供|未填写?|待[查补]|同上"
    r"|#?n[/.]?[ak]\.?|none|nil|null|unk(nown)?|not (known|recorded|stated|given|available)",
    re.IGNORECASE,
)
_PATIENTS = re.compile("patient|患者|病人|本人")
# The caregiver's column for each of a patient's.
_CAREGIVERS = {
    "name": "caregiver",
    "caregiver_relationship": "caregiver_relationship",
    "phone": "caregiver_phone",
    "mobile": "caregiver_phone",
    "email": "caregiver_email",
}


def _caregivers_detail(heading: str) -> str | None:
    """Return the caregiver's column that a heading names, or None.

    An example is "Next of kin details" over "Mobile", in a header of two rows.
    """
    found = _CAREGIVER.fullmatch(folded(heading))
    return _CAREGIVERS.get(ROSTER.get(found["detail"], "")) if found else None


def _without_prefix(known: Headings, heading: str) -> str | None:
    """Return the column that a heading such as "t1_date" or "基本信息-姓名" names, or None."""
    prefix = _PREFIX.match(heading)
    return known.get(folded(heading[prefix.end() :])) if prefix else None


ROSTER_RANKS = (
    *(ROSTER, _caregivers_detail, ROSTER_ELSE, _ANY_ID, _LAST_ID, ROSTER_BESIDE),
    partial(_without_prefix, _ANY_ID | ROSTER),
)
FORMS_PREFIXED = partial(_without_prefix, _listed("forms_last") | _listed("forms_name") | FORMS)


def settle_contacts(
    understood: Understood, header: list[str], columns: dict[str, int], chosen: set[int]
) -> dict[str, int]:
    """Return a roster's columns, with a phone or email after a caregiver's made the caregiver's.

    Each such change adds a warning. A column stays the patient's if its heading says so, if the
    user chose its meaning, or if the caregiver already has such a column.
    """
    columns = dict(columns)
    for name in sorted({"phone", "mobile", "email"} & set(columns), key=columns.__getitem__):
        place = columns[name]
        theirs = _CAREGIVERS[name]
        follows = any(columns.get(each) == place - 1 for each in _CAREGIVERS.values())
        is_bare = not _PATIENTS.search(folded(header[place]))
        if follows and is_bare and theirs not in columns and place not in chosen:
            columns[theirs] = columns.pop(name)
            message = N_("Column {column} is read as the caregiver’s, as it follows their columns.")
            understood.warn(message, column=quotable(header[place]))
    return columns


def says_no(cell: str) -> bool:
    """Whether a cell is blank, or holds a word such as "no" or "none" in place of a value."""
    return not folded(cell) or folded(cell) in _NOTHING


def says_unknown(cell: str) -> bool:
    """Whether a cell is blank, or holds a word or mark such as 不详 or N/A in place of a detail."""
    return bool(_UNKNOWN.fullmatch(cell))


def name_in(table: Table, row: Row) -> str:
    """Return the patient's name in a row, joining a surname and a given name that stand apart."""
    name = table.cell(row, "name")
    surname = table.cell(row, "surname")
    given = table.cell(row, "given_name")
    if name:
        # Next to a column of surnames, "Name" holds the rest of the name.
        is_beside = surname and abs(table.columns["name"] - table.columns["surname"]) == 1
        is_chinese_whole = not name.isascii() and name.startswith(surname)
        is_whole = is_chinese_whole or f" {surname} ".casefold() in f" {name} ".casefold()
        if given or is_whole or not is_beside:
            return name
        given = name
    is_chinese = re.search("[一-鿿]", surname + given)
    return surname + given if is_chinese else f"{given} {surname}".strip()


def read_code(cell: str) -> str:
    """Return a patient's ID without a trailing ".0", and refuse one that Excel has rounded.

    Programs add that decimal to a column of numbers.
    """
    if re.fullmatch(r"\d([.,]\d+)?[eE]\+\d\d", cell):
        cause = N_(
            "Excel has rounded this ID to '{cell}', and its last digits are lost. "
            "Format the column as text, then type or paste the IDs again."
        )
        raise RefusedError(cause, cell=quotable(cell))
    return re.sub(r"^(\d+)\.0$", r"\1", cell)


def lookalike(code: str) -> str:
    """Return an ID in lower case and without leading zeros, to match IDs that differ only so."""
    return code.lstrip("0").casefold()


def read_language(cell: str) -> Language:
    """Return the language that a cell names, or refuse the cell."""
    language = detect_language(_LANGUAGES.get(folded(cell), cell)) or detect_language(folded(cell))
    if language:
        return language
    cause = N_("'{cell}' is not one of {values}.")
    raise RefusedError(cause, cell=quotable(cell), values="en, zh, zh-hant")


def read_sex(cell: str) -> str:
    """Return "female", "male" or "other" for a cell's word, or refuse the cell."""
    if sex := _SEXES.get(folded(cell)):
        return sex
    cause = N_("'{cell}' is not one of {values}.")
    raise RefusedError(cause, cell=quotable(cell), values="female, male, other, 女, 男")


def warn_of_respondents(table: Table) -> None:
    """Warn if an unread column seems to say who answered.

    Without its column, a caregiver's view would pass for the patient's.
    """
    for place, column in enumerate(
        () if "respondent" in table.columns else table.understood.columns
    ):
        cells = set() if column.meaning else {row.cells[place] for row in table.rows} - {""}
        if cells and "caregiver" in (_RESPONDENTS.get(folded(cell)) for cell in cells):
            message = N_("Column {column} seems to say who answered. If so, choose with --column.")
            table.understood.warn(message, column=quotable(column.heading) or f"#{column.letter}")


def read_respondent(cell: str) -> Respondent:
    """Return who a cell says answered the form, or refuse the cell."""
    if respondent := _RESPONDENTS.get(folded(cell)):
        return cast(Respondent, respondent)
    cause = N_("'{cell}' is not one of {values}.")
    raise RefusedError(cause, cell=quotable(cell), values=", ".join(_LISTS["respondents"]))
