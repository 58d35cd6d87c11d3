"""Which column a heading stands for."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from bot.errors import RefusedError
from bot.language import N_, folded
from bot.spreadsheets.choices import NOT_READ, Choices, key_of, letter_of
from bot.spreadsheets.upload import quotable

# Folded headings, each with the column that it stands for.
Headings = Mapping[str, str]
Rank = Headings | Callable[[str], str | None]

_HINT = re.compile(r"[(\[][^(\[]*[)\]][\s:*]*$")  # such as "(0-10)"
_NUMBERED_QUESTION = re.compile(r"\W*[A-Za-z]?\d+\W*[(\[].*[^\W\d]{2}", re.DOTALL)
# What a survey tool or its user puts around a heading: "3、请输入您的住院号:".
_ASKING = re.compile(
    r"^\W*(q?\d{1,3}\s*[、._:)]\s*(?!\d))?"
    r"(请(输入|填写|选择)|please enter |what is )?(您的|你的|your )?",
    re.IGNORECASE,
)


class Meanings:
    """Tells which column a heading names, from ranked lists and the user's choices.

    Where two headings name one column, that of an earlier rank is read.
    """

    def __init__(self, ranks: Sequence[Rank], choices: Choices) -> None:
        """Set up `by_rank` and `of`, which are `_by_rank` and `_of` with a cache of their own."""
        self.ranks = ranks
        self.choices = choices
        self.by_rank = lru_cache(maxsize=50_000)(self._by_rank)
        self.of = lru_cache(maxsize=50_000)(self._of)

    @property
    def every(self) -> list[str]:
        """Every column meaning that the lists of known headings can give, each once."""
        listed = (rank.values() for rank in self.ranks if isinstance(rank, Mapping))
        return list(dict.fromkeys(meaning for each in listed for meaning in each))

    def _by_rank(self, heading: str) -> list[str | None]:
        """Return the heading's meaning by each rank in turn, with None where a rank has none.

        A rank is one way to recognise headings: a list of them, or a function.
        """
        if not heading or len(heading) > 500:
            return [None] * len(self.ranks)
        text = unicodedata.normalize("NFKC", heading)
        bare = text if _NUMBERED_QUESTION.match(text) else _HINT.sub("", text)
        forms = [folded(each) for each in dict.fromkeys((text, bare, _ASKING.sub("", bare)))]
        return [
            next(filter(None, map(rank.get, forms)), None)
            if isinstance(rank, Mapping)
            else rank(text)
            for rank in self.ranks
        ]

    def _of(self, heading: str) -> str | None:
        """Return a heading's meaning: the user's choice, or else the first that a rank gives."""
        chosen = self.choices.columns.get(key_of(heading)) if self.choices.columns else None
        return chosen or next(filter(None, self.by_rank(heading)), None)

    def is_loose(self, heading: str) -> bool:
        """Whether a heading is known only by a pattern, which any sentence may fit by chance."""
        found = zip(self.ranks, self.by_rank(heading), strict=True)
        kinds = {isinstance(rank, Mapping) for rank, meaning in found if meaning}
        return kinds == {False}

    def chosen(self, header: list[str], choices: Choices) -> dict[int, str]:
        """Return the meanings that the user chose for this header's columns, by place.

        An unknown meaning is refused if it was chosen for this file, and ignored if remembered.
        """
        found: dict[int, str] = {}
        for place, heading in enumerate(header if choices.columns else ()):
            keys = (key_of(f"#{letter_of(place)}"), key_of(heading))
            for key in filter(choices.columns.__contains__, keys):
                said = choices.columns[key]
                # An import may have been told of a patient or a date, which scoring does not read.
                if key in self.choices.columns or said in (*self.every, NOT_READ) or self.of(said):
                    found.setdefault(place, self._known(said))
        return found

    def _known(self, said: str) -> str:
        """Return the meaning that the user's word stands for, or refuse the word."""
        if said == NOT_READ or said in self.every:
            return said
        if meaning := next(filter(None, self.by_rank(said)), None):
            return meaning
        cause = N_("A column cannot be '{name}'. It can be: {names}.")
        raise RefusedError(cause, name=quotable(said), names=", ".join(self.every))

    def columns(
        self, header: list[str], chosen: dict[int, str]
    ) -> tuple[dict[str, int], RefusedError | None]:
        """Return each column's place by its meaning, with a refusal or None.

        The user's `chosen` meanings come first, and then each rank's. The refusal, which is not
        raised, is for the first two headings that could be the same column.
        """
        columns: dict[str, int] = {}
        settled = set(chosen)
        doubts = []
        offers = [chosen] + [
            {
                place: meaning
                for place, heading in enumerate(header)
                if (meaning := self.by_rank(heading)[rank])
            }
            for rank in range(len(self.ranks))
        ]
        for offered in offers:
            claims: dict[str, list[int]] = defaultdict(list)
            for place, meaning in offered.items():
                is_free = offered is chosen or place not in settled
                if is_free and meaning not in columns and meaning != NOT_READ:
                    claims[meaning].append(place)
            for meaning, (place, *others) in claims.items():
                doubts += [_both(header, place, other, meaning) for other in others[:1]]
                columns[meaning] = place
                settled.add(place)
        return columns, next(iter(doubts), None)


def _both(header: list[str], first: int, second: int, name: str) -> RefusedError:
    """Return the refusal for two headings that could both be the column `name`."""
    one, other = header[first], header[second]
    if one == other:  # only their letters tell them apart
        one, other = f"#{letter_of(first)} {one}", f"#{letter_of(second)} {other}"
    cause = N_("Both '{one}' and '{other}' could be {name}. Choose one with --column.")
    return RefusedError(cause, one=quotable(one), other=quotable(other), name=name)
