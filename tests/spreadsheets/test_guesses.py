"""Other people's headings and labels, and what the user says of them."""

import re

import pytest

from bot.cli.data.table_options import choices_of
from bot.errors import RefusedError
from bot.spreadsheets.scores import score_sheet
from bot.spreadsheets.writing import as_csv
from tests.shared import shared_file
from tests.spreadsheets.files import LIBRARY, PHQ9, scored, upload
from tests.spreadsheets.test_scores import TWELVE, form

ASKED = [
    "兴趣少了吗",
    "心里沮丧吗",
    "难以入睡吗",
    "累得没力气吗",
    "胃口不好吗",
    "觉得失败吗",
    "难以专注吗",
    "动作缓慢吗",
    "想过轻生吗",
]
ANSWERS = TWELVE.split(",")


def read(flow, header, cells, **choices):
    """Each item's value in the first row, and the warnings."""
    file = upload(as_csv([header, cells]), choices=choices_of(None, **choices))
    score_sheet(file, LIBRARY.instruments([flow]))
    row = file.understood.rows[2]
    return [row[i.id] for i in LIBRARY.instrument(flow).items], str(file.understood.warnings)


@pytest.mark.parametrize(
    "pattern",
    [
        "{m}、{q}",
        "3、最近两周—{q}",
        "3、({q})",
        "Two weeks [{q}]",
        "C{n}",
        "{m}. ...",
        "Q4_{n}",
        "B{n}. {q}",
    ],
)
def test_a_survey_tools_headings_are_known_by_their_words_or_their_run(pattern):
    header = [pattern.format(n=n, m=n + 20, q=asked) for n, asked in enumerate(ASKED, 1)]
    values, warnings = read("phq9", ["序号", *header], ["1", *ANSWERS])
    assert (values, "check them" in warnings) == (ANSWERS, True)


def test_words_win_over_a_number_and_no_stranger_passes_for_item_9():
    header = [f"{n}、{asked}" for n, asked in enumerate(reversed(ASKED), 1)]
    assert read("phq9", header, ANSWERS)[0] == ANSWERS[::-1]
    header = [f"{n}、{asked}" for n, asked in enumerate([*ASKED[:8], "影响生活吗"], 1)]
    with pytest.raises(RefusedError, match="Row 1: The header has no column for phq9_9"):
        read("phq9", header, ANSWERS)


def test_another_instruments_numbers_or_questions_are_not_taken():
    for header in ([f"B{n}" for n in range(1, 10)], PHQ9.replace("phq9", "fss").split(",")):
        with pytest.raises(RefusedError, match="No header"):
            read("phq9", header, ["1"] * 9)
    with pytest.raises(RefusedError, match="No header"):
        read("fss", [f"{n}、{asked}" for n, asked in enumerate(ASKED, 1)], ["1"] * 9)


@pytest.mark.parametrize("language", [0, 1])
@pytest.mark.parametrize("flow", ["fss", "phq9", "ssqol", "barthel"])
def test_the_source_questionnaires_own_headings_in_one_table(flow, language):
    text = shared_file("sources/stroke-questionnaires-en-zh.txt").read_text()
    found = {}
    for code, words in re.findall(r"\b([B-E]\d+)\.(.+(?:\n+\t?[^\d\s].+)?)", text):
        found.setdefault(code, []).append(words.strip())
    letter = {"fss": "B", "phq9": "C", "ssqol": "D", "barthel": "E"}[flow]
    own = {code: words[language] for code, words in found.items() if code[0] == letter}
    headers = [[f"{code}. {words[language]}" for code, words in found.items()], list(found)]
    if flow != "barthel":
        headers.append(list(own.values()))
    for header in headers:
        file = upload(as_csv([header, [""] * len(header)]))
        score_sheet(file, LIBRARY.instruments([flow]))
        meanings = [column.meaning for column in file.understood.columns]
        first = meanings.index(f"{flow}_1")
        assert meanings[first:][: len(own)] == [item.id for item in LIBRARY.instrument(flow).items]
        assert header[first].startswith((f"{letter}1", own[f"{letter}1"]))


def test_options_numbered_from_1_are_suspected_and_can_be_read_by_position():
    header = PHQ9.split(",")
    assert "--by-position" in read("phq9", header, ["1"] * 9)[1]
    assert read("phq9", header, ["1"] * 9, by_position=False) == (["1"] * 9, "[]")
    assert read("phq9", header, list("123412341"), by_position=True) == (ANSWERS, "[]")
    with pytest.raises(RefusedError, match="'0' is no option"):
        read("phq9", header, ANSWERS, by_position=True)
    by_position = choices_of(None, by_position=True)
    assert scored("lf", form("lf", 1), choices=by_position)[0]["lf_total"] == "100"
    assert scored("barthel", form("barthel", 2), choices=by_position)[0]["barthel_total"] == "50"


def test_labels_and_marks_are_known_or_explained():
    cells = ["完全不会", "B.好几天", "一半以上的天数", "NA", "(跳过)", "+", "++", "99", "0"]
    values, warnings = read("phq9", PHQ9.split(","), cells, labels=["+=1", "++=3"], missing=["99"])
    assert values == ["0", "1", "2", "", "", "1", "3", "", "0"]
    assert "unanswered: (跳过), 99, NA" in warnings


def test_numbered_barthel_items_say_their_order_and_take_the_other():
    header, cells = [f"Q{n}" for n in range(1, 11)], ["0"] * 4 + ["10", "10", "5", "5", "0", "0"]
    values, warnings = read("barthel", header, cells)
    assert (values, "order bowels-first" in warnings) == (cells, True)
    values, warnings = read("barthel", header, cells, order="feeding-first")
    assert (values[:2], values[4:6], warnings) == (["10", "10"], ["5", "0"], "[]")


def test_icf30_takes_letters_with_urination_backwards_and_notes_a_9():
    (row,) = scored("icf30", form("icf30", "b", icf30_b620="e", icf30_d850=9, icf30_b130="E)"))
    assert (row["icf30_sum"], row["score_notes"]) == ("31", "icf30_d850 not applicable")


def test_a_chosen_column_displaces_a_guess_and_a_wrong_choice_is_refused():
    text = f"{PHQ9},Again,\n{TWELVE},3,1"
    choices = choices_of(["again=q9", "#K=phq9_1"])
    assert scored("phq9", text, choices=choices)[0]["phq9_total"] == "16"
    for said, cause in (("Agian=q9", "no heading 'Agian'"), ("Again=q10", "cannot be 'q10'")):
        with pytest.raises(RefusedError, match=cause):
            scored("phq9", text, choices=choices_of([said]))
