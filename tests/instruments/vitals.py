"""The manual's questionnaire of measures, a date, a text and several choices."""

import re

from tests.shared import ROOT

_GUIDE = (ROOT / "docs" / "operator" / "own-flows.md").read_text(encoding="utf-8")
(VITALS,) = re.findall(r"```yml\n(id: vitals\n.*?)```", _GUIDE, re.DOTALL)
SUM = """better: lower
scores:
  - {id: vitals_sum, name: {en: Sum, zh: 合计}, rule: sum, items: [vitals_systolic, vitals_glucose]}
"""


def folder_with(parent, text=VITALS):
    folder = parent / "own"
    folder.mkdir(exist_ok=True)
    (folder / "vitals.yaml").write_text(text, encoding="utf-8")
    return folder
