"""A clinic's own flow files: what loads, and how a mistake is refused."""

import pytest

from bot.errors import RefusedError
from bot.instruments.loader import Library, load_flow
from bot.instruments.route import item_values
from bot.instruments.scoring import fired, score_form

FLOW = """\
id: mine
version: 1
title: {en: Falls, zh: 跌倒}
name: {en: Falls, zh: 跌倒}
intro: {en: Two questions., zh: 两个问题。}
recall_days: 7
minutes: 1
better: lower
items:
  - id: fell
    name: {en: Fell, zh: 跌倒}
    ask: {en: Any fall, zh: 跌倒过吗}
    options:
      - {value: 0, label: {en: No, zh: 没有}}
      - {value: 1, label: {en: Yes, zh: 有}}
  - id: fear
    kind: number
    name: {en: Fear, zh: 担心}
    ask: {en: How afraid, zh: 多担心}
    when: {item: fell, values: [1]}
scores:
  - id: total
    name: {en: Total, zh: 总分}
    rule: sum
    band_id: band
    bands:
      - {id: low, at_least: 0, label: {en: low, zh: 低}}
      - {id: high, at_least: 5, label: {en: high, zh: 高}}
alerts:
  - {item: fell, at_least: 1, label: {en: Fell, zh: 跌倒}}
"""
RULE = "    rule: sum\n"
KIND = "    kind: number\n"

# The text to replace, its replacement, and how the refusal goes on after the file's name.
MISTAKES = [
    ("minutes: 1", "minutes: 1\n  more: 2", "line 8: mapping values are not allowed"),
    ("{en: Any fall,", "{en: **Any** fall,", "line 12: did not find expected alphabetic"),
    ("{en: Any fall, zh: 跌倒过吗}", "*lost", "line 12: found undefined alias"),
    ("minutes: 1", "minutes: !!python/name:len", "line 7: could not determine a constructor"),
    ("minutes: 1", "minutes: 1\nminutes: 2", "line 8: 'minutes' is given twice"),
    ("zh: 多担心", "en: 多担心", "line 19: 'en' is given twice"),
    ("minutes: 1", "minuets: 1", "line 7, minuets: unknown field"),
    ("    options:", "    choices:", "line 13, items[0].choices: unknown field"),
    ("Any fall,", "Any fall, or slip,", "line 12, items[0].ask.or slip: unknown field; put text"),
    (", zh: 多担心", "", "line 19, items[1].ask.zh: is missing"),
    ("zh: 多担心", "zh: ' '", "line 19, items[1].ask.zh: String should have at least 1"),
    ("{en: How afraid, zh: 多担心}", "How afraid", "line 19, items[1].ask: expected fields"),
    ("minutes: 1\n", "", "line 1, minutes: is missing"),
    ("value: 1,", "value: yes,", "line 15, items[0].options[1].value: Input should be a valid"),
    ("value: 1,", "value: 0,", "line 10, items[0]: option value '0' is reserved or used twice"),
    ("value: 1,", "value: 1, code: skip,", "line 10, items[0]: code 'skip' is reserved"),
    ("kind: number", "kind: slider", "line 17, items[1].kind: Input should be 'choice'"),
    ("kind: number", "kind: rating", "line 16, items[1]: a rating item needs high, low"),
    (KIND, KIND + "    lettered: true\n", "line 16, items[1]: a number item cannot have lettered"),
    ("id: mine", "id: other", "line 1, id: the file of flow 'other' must be called other.yaml"),
    ("id: fear", "id: fell", "line 16, items[1].id: id 'fell' is used twice"),
    ("band_id: band", "band_id: fear", "line 25, scores[0].band_id: id 'fear' is used twice"),
    ("{item: fell, v", "{item: fear, v", "line 20, items[1].when: fear is not an item before"),
    ("values: [1]", "values: [2]", "line 20, items[1].when: fell cannot have the value 2"),
    ("better: lower\n", "", "line 1, better: an instrument with scores says which way"),
    (RULE, RULE + "    items: [fall]\n", "line 25, scores[0].items: fall is not a scored item"),
    (RULE, RULE + "    items: [fell, fell]\n", "line 22, scores[0]: item 'fell' is reserved or"),
    (RULE, RULE + "    missing: prorate\n", "line 22, scores[0]: missing: prorate and max_missing"),
    (
        RULE,
        RULE + "    missing: prorate\n    max_missing: 1\n",
        "line 25, scores[0].missing: only items with one range can be prorated",
    ),
    (
        "id: fell\n",
        "id: fell\n    routing: true\n",
        "line 23, scores[0]: fear depends on a routing",
    ),
    ("    band_id: band\n", "", "line 22, scores[0]: bands and band_id go together"),
    ("at_least: 5", "at_least: 0", "line 26, scores[0].bands: bands must be listed from the"),
    ("at_least: 5", "at_least: nan", "line 28, scores[0].bands[1].at_least: Input should be a fin"),
    ("id: high", "id: low", "line 22, scores[0]: band 'low' is reserved or used twice"),
    ("{item: fell, a", "{item: fall, a", "line 30, alerts[0].item: fall is not a scored item"),
    ("{item: fell, a", "{score: sum, a", "line 30, alerts[0].score: sum is not a score"),
    ("at_least: 1, ", "", "line 30, alerts[0]: an alert needs at_least or at_most"),
    ("at_least: 1,", "at_least: 2,", "line 30, alerts[0]: no answer to fell could fire"),
    ("at_least: 1,", "at_least: 1, at_most: 0,", "line 30, alerts[0]: at_least is above at_most"),
    (KIND, KIND + "    same_as: ache\n", "line 18, items[1].same_as: no flow has an item 'ache'"),
    (KIND, KIND + "    same_as: lf_1\n", "line 18, items[1].same_as: no flow has an item 'lf_1'"),
]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "mine.yaml"


def load(path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_flow(path)


def refusal(path, content):
    with pytest.raises(RefusedError) as refused:  # noqa: PT012
        load(path, content)
        Library(path.parent).all()
    message = str(refused.value)
    assert message.startswith(str(path))
    assert "\n" not in message
    return message.removeprefix(str(path)).lstrip(",: ")


@pytest.mark.parametrize(("right", "wrong", "expected"), MISTAKES, ids=[m[2] for m in MISTAKES])
def test_a_mistake_is_refused_by_file_line_and_place(path, right, wrong, expected):
    assert FLOW.count(right) == 1
    assert refusal(path, FLOW.replace(right, wrong)).startswith(expected)


@pytest.mark.parametrize("content", ["", "# nothing yet", "- a list", "just words"])
def test_a_file_without_fields_is_refused(path, content):
    assert refusal(path, content) == "line 1: expected fields such as 'id: ...'"


@pytest.mark.parametrize("label", ["No", "off", "12", "1:30", "1.50", "2026-02-30", "="])
def test_a_label_stays_as_it_was_written(path, label):
    flow = load(path, FLOW.replace("en: No,", f"en: {label},"))
    assert flow.items[0].options[0].label.en == label


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_windows_notepad_loads_the_same(path, encoding):
    assert load(path, FLOW.replace("\n", "\r\n").encode(encoding)) == load(path, FLOW)


def test_a_file_in_another_encoding_is_refused_at_its_first_chinese_line(path):
    assert refusal(path, FLOW.encode("gbk")) == "line 3: save the file as UTF-8"


def test_a_binary_file_is_refused(path):
    assert "control characters are not allowed" in refusal(path, b"PK\x03\x04\x00")


def test_a_file_may_hold_one_megabyte_and_no_more(path):
    padded = FLOW.encode().ljust(1_000_000, b"#")
    assert load(path, padded).id == "mine"
    assert refusal(path, padded + b"#") == "larger than the limit of 1 MB"


def test_endless_nesting_is_refused(path):
    assert refusal(path, "- " * 400_000) == "line 1: nested deeper than the limit of 40 levels"


def test_aliases_that_multiply_or_contain_themselves_are_refused(path):
    doubling = "".join(f"k{n + 1}: &k{n + 1} [*k{n}, *k{n}]\n" for n in range(60))
    assert "expands past the limit" in refusal(path, "k0: &k0 [x]\n" + doubling)
    assert "expands past the limit" in refusal(path, "items: &loop [*loop]")


def test_a_missing_file_or_folder_is_refused(path):
    with pytest.raises(RefusedError, match=r"mine\.yaml: No such file"):
        load_flow(path)
    with pytest.raises(RefusedError, match="does not exist"):
        Library(path.parent / "absent")


@pytest.mark.parametrize(
    ("member", "cause"),
    [
        ("ache", "is not a known flow"),
        ("full", "is a battery itself"),
        ("mine", "is a battery itself"),
    ],
)
def test_a_battery_holds_only_known_instruments(path, member, cause):
    battery = f"id: mine\ntitle: {{en: Mine, zh: 我的}}\nflows:\n  - pain\n  - {member}\n"
    assert refusal(path, battery) == f"line 5, flows[1]: '{member}' {cause}"


def test_own_flows_join_the_shipped_ones_and_none_is_asked_twice(path):
    load(path, FLOW)
    path.with_name("._mine.yaml").write_bytes(b"\x00 left by macOS")
    library = Library(path.parent)
    assert "mine" in [flow.id for flow in library.all()]
    asked = library.instruments(["pain", "MINE", "checkin"])
    assert [each.id for each in asked] == ["pain", "mine", "sleep", "emotion"]


def test_an_own_flow_cannot_replace_a_shipped_one(tmp_path):
    (tmp_path / "phq9.yml").write_text("id: phq9")
    with pytest.raises(RefusedError, match="already a flow called 'phq9'"):
        Library(tmp_path)


def test_an_unknown_flow_is_refused_with_the_choices():
    with pytest.raises(RefusedError, match=r"Unknown flow 'phq': choose from .*phq9"):
        Library().flow("phq")


def with_items(*conditions):
    text = "name: {en: More, zh: 更多}, ask: {en: More, zh: 更多}"
    items = "".join(
        f"  - {{id: more_{n}, kind: number, {text}, when: {when}}}\n"
        for n, when in enumerate(conditions)
    )
    return FLOW.replace("scores:\n", items + "scores:\n")


def result(flow, **answers):
    return score_form(flow, item_values(flow, answers))[0]


def test_items_that_a_condition_leaves_out_are_not_missing(path):
    flow = load(path, with_items("{item: fear, values: [10]}"))
    assert result(flow, fell="0").value == 0
    assert result(flow, fell="1", fear="3").value == 4
    assert result(flow, fell="1", fear="10").value is None


def test_a_count_reaches_only_as_far_as_the_longest_branch(path):
    branches = [f"{{item: fear, values: [{n}]}}" for n in (1, 2, 3, 3)]
    flow = load(path, with_items(*branches).replace("rule: sum", "rule: count"))
    assert result(flow).scale == (0, 4)


def test_a_score_alert_fires_without_a_total_when_every_possible_total_meets_it(path):
    flow = load(path, FLOW.replace("{item: fell, a", "{score: total, a"))
    assert [figure for _rule, figure in fired(flow, {"fell": 1, "fear": None})] == [1]
    assert fired(flow, {"fell": None}) == []


def test_a_mean_is_rounded_half_up(path):
    eight = with_items(*["{item: fell, values: [1]}"] * 6).replace("rule: sum", "rule: mean")
    zeros = {f"more_{n}": "0" for n in range(6)}
    assert result(load(path, eight), fell="1", fear="0", **zeros).value == 0.13  # 1 / 8 = 0.125
