"""The clinic's own text of consent, which stands after ours, in its published versions."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bot.language import Language


@dataclass(frozen=True)
class OwnTerms:
    """One version of the clinic's text, in one language or two."""

    version: int
    texts: Mapping[Language, str]
    asks_again: bool = False  # those who agreed before it was published must agree to it

    def text(self, language: Language) -> str:
        """Return the text in this language, else in its other script, else in any that it has."""
        alike = [each for each in self.texts if each[:2] == language[:2]]
        return self.texts.get(language) or self.texts[(alike or list(self.texts))[0]]


@dataclass(frozen=True)
class ConsentTexts:
    """Every published version by its number. An earlier one may still be on someone's screen."""

    versions: Mapping[int, OwnTerms] = field(default_factory=dict)

    @property
    def current(self) -> int | None:
        """The newest version's number, or None if the clinic has no text."""
        return max(self.versions, default=None)

    def asks_again_after(self, agreed: int | None) -> bool:
        """Whether someone who agreed to this version, or before there was one, is asked again."""
        return any(e.asks_again and e.version > (agreed or 0) for e in self.versions.values())


NO_TEXTS = ConsentTexts()
