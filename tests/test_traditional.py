"""Traditional Chinese: every shipped text, as it is converted and corrected."""

import re

import pytest
from babel.messages.pofile import read_po

from bot.clinic.follow_up.protocols import clean_period
from bot.language import Words, traditional
from tests.catalogues import CATALOGUE
from tests.instruments.forms import LIBRARY
from tests.instruments.test_shipped_words import phrases

WRONG = (
    "併繼續|麵|衝(?!動)|(?<!關)係|系(?!統)|喂|回復|(?<!公)斤|里路|鏈|公交|質量|消息|信息|短信|服務器|"
    "登錄|設置|默認|打印|軟件|二維碼|兒|疼(?!痛)|痛痛|隨訪|單元格|一列"
)


def test_no_text_has_a_wrong_character_or_a_mainland_word():
    with CATALOGUE.open("rb") as file:
        texts = ["".join(each.string) for each in read_po(file) if each.id]
    texts += [phrase.zh for flow in LIBRARY.all() for phrase in phrases(flow)]
    assert len(texts) > 2000
    assert [text for text in map(traditional, texts) if re.search(WRONG, text)] == []


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("提交并继续", "提交並繼續"),
        ("合并档案", "合併檔案"),
        ("疼痛", "疼痛"),
        ("一点也不疼", "一點也不痛"),
        ("提起 5 公斤（10 斤）重的东西", "提起 5 公斤重的東西"),
    ],
)
def test_the_longest_phrase_is_corrected_once(written, shown):
    assert traditional(written) == shown


def test_a_name_is_left_as_it_was_given():
    assert "文件甲" in Words("zh-hant").html("For **{patient}**", patient="文件甲")


def test_a_period_may_be_typed_in_traditional_characters():
    assert [clean_period(each) for each in ("2週", "3個月")] == ["2w", "3m"]
