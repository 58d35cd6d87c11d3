"""Reads the chat lines that releases stored as one text, before lines kept their parts apart."""

from bot.clinic.interviews.turns import Line
from bot.conversation.risk.crisis_lines import phone_numbers_in

_BEFORE_ANSWER = "\n\n✓ "


def read_released_line(line: Line) -> Line:
    """Find the answer or the crisis numbers in an old line's text. Leave a newer line as it is."""
    if line.answer is not None:
        return line
    if line.kind == "record":
        asked, _tick, answer = line.html.partition(_BEFORE_ANSWER)
        return line._replace(html=asked, answer=answer)
    if line.kind == "urgent":
        return line._replace(numbers=phone_numbers_in(line.html))
    return line
