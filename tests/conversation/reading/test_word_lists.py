from bot.conversation.reading.equivalents import EQUIVALENTS
from bot.conversation.reading.tokens import phrases, tokenise
from bot.conversation.reading.vocabulary import HOMOPHONES


def test_names_and_brackets_are_spelled_out():
    [daily] = [entry for entry in EQUIVALENTS if entry.labels == "nearly every day"]
    assert {tokenise("almost daily"), tokenise("every day")} <= phrases(daily.same)
    assert tokenise("almost") not in phrases(daily.same)
    assert not any(set("$()") & set("".join(entry)) for entry in EQUIVALENTS)


def test_a_line_end_parts_groups_of_homophones():
    assert all(group.isalpha() for group in HOMOPHONES.split())
