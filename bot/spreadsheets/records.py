"""The columns of a roster and of dated paper forms, and the words that people put in them."""

import re

from bot.errors import RefusedError
from bot.instruments.item import Respondent
from bot.language import N_, Language, detect_language, folded
from bot.spreadsheets.table import headings
from bot.spreadsheets.upload import quotable

_PATIENT = (
    "patient id|patient code|patient no|patient number|mrn|hospital number|"
    "患者编号|病人编号|患者ID|病人ID|患者代码|住院号|病历号|病案号"
)
_ANY_ID = "id|code|record id|编号|代码"

ROSTER = headings(
    id=f"{_PATIENT}|{_ANY_ID}",
    name="name|patient name|full name|姓名|患者姓名|病人姓名|名字",
    clinician="clinician|doctor|therapist|医生|医师|治疗师|主管医生|负责医生|医护人员|临床医生",
    language="language|lang|语言",
    timezone="time zone|tz|时区",
    discharged="discharged|discharge|discharge date|date of discharge|home since|出院日期|出院时间",
)
# Where no better column stands beside it, "patient" holds the ID.
ROSTER_ELSE = headings(id="patient|患者|病人")
FORMS = headings(
    patient=_PATIENT,
    date="date|form date|assessment date|date completed|日期|填写日期|填表日期|评估日期|评定日期",
    respondent="respondent|answered by|who answered|who|completed by|回答者|回答人|填写人|填表人",
)
FORMS_ELSE = (headings(patient="patient|患者|病人"), headings(patient=_ANY_ID))

_LANGUAGES = headings(
    en="English|英语|英文",
    zh="Chinese|Simplified Chinese|Mandarin|中文|汉语|简体|简体中文|普通话",
    zh_hant="Traditional Chinese|繁体|繁体中文",
)
_RESPONDENTS: dict[Respondent, str] = {
    "patient": "patient|the patient|self|患者|病人|本人|患者本人",
    "assisted": "assisted|with help|patient with help|the patient with help|协助|患者有人协助",
    "caregiver": "caregiver|a caregiver|carer|proxy|照护者|照顾者|家属",
    "clinician": "clinician|a clinician|doctor|therapist|nurse|医生|治疗师|护士|医护人员",
}


def read_code(cell: str) -> str:
    """An ID, without the decimal that a program gives to a column of numbers."""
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


def read_respondent(cell: str) -> Respondent:
    for respondent, words in _RESPONDENTS.items():
        if folded(cell) in map(folded, words.split("|")):
            return respondent
    cause = N_("'{cell}' is not one of {values}.")
    raise RefusedError(cause, cell=quotable(cell), values=", ".join(_RESPONDENTS))
