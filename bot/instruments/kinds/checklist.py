"""Any of several entries. The figure is how many were ticked."""

from typing import ClassVar

from bot.instruments.item import Text, require_codes
from bot.instruments.kinds.base import Answers, ItemKind, ticked


class Checklist(ItemKind):
    """An item that is scored by how many of its entries are ticked."""

    step = "checklist"
    needs: ClassVar[tuple[str, ...]] = ("sites",)
    allows: ClassVar[tuple[str, ...]] = ("cuts",)

    def check(self) -> None:
        """Raise ValueError if an entry's code is reserved or used twice."""
        require_codes("site", [site.code for site in self.item.sites])

    def values(self) -> range:
        """Return every possible count of ticks, from none to all the entries."""
        return range(len(self.item.sites) + 1)

    def score(self, key: str, answers: Answers) -> int:
        """Return the number of ticked entries, scored by the item's cuts if it has any."""
        return self.cut(len(ticked(answers[key])))

    def entries(self) -> dict[str, Text]:
        """Return the label of each entry by its code."""
        return {site.code: site.label for site in self.item.sites}
