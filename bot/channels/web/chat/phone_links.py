"""Turns telephone numbers into links that a phone can ring."""

import re
from collections.abc import Sequence

from markupsafe import Markup

from bot.conversation.risk.crisis_lines import phone_numbers_in


def dialled(number: str) -> str:
    """Return a number without the spaces and hyphens with which it is written."""
    return number.replace(" ", "").replace("-", "")


def with_links_to(numbers: Sequence[str], text: Markup) -> Markup:
    """Make a link of each of these numbers wherever the text gives it."""
    if not numbers:
        return text
    longest_first = sorted(numbers, key=len, reverse=True)  # one may begin with another
    pattern = re.compile("|".join(map(re.escape, longest_first)))
    return Markup(pattern.sub(lambda n: f'<a href="tel:{dialled(n[0])}">{n[0]}</a>', str(text)))


def with_phone_links(text: Markup) -> Markup:
    """Make a link of everything that looks like a telephone number, such as the clinic's own."""
    return with_links_to(phone_numbers_in(text), text)
