"""A tree of questions, in which each answer either leads to another or ends in a grade."""

from collections.abc import Mapping, Sequence

from bot.instruments.item import Item, Option


def possible_grades(items: Sequence[Item], values: Mapping[str, float]) -> list[int]:
    """Return the grades that these answers leave open, lowest first. A finished branch has one."""

    def below(item: Item) -> set[int]:
        found: set[int] = set()
        for option in item.options:
            if values.get(item.id, option.value) != option.value:
                continue
            if option.grade is None:
                found |= below(_next(items, item, option)[0])
            else:
                found.add(option.grade)
        return found

    return sorted(below(_first(items)[0]))


def check_tree(items: Sequence[Item]) -> None:
    """Raise ValueError unless every way through these items ends in exactly one grade."""
    if len(_first(items)) != 1:
        raise ValueError("a grade needs one first item, and each other must follow by 'when'")
    for item in items:
        if not item.options:
            raise ValueError(f"{item.id} is not a choice, so it cannot lead to a grade")
        for option in item.options:
            if len(_next(items, item, option)) + (option.grade is not None) != 1:
                answer = f"the answer {option.value} to {item.id}"
                raise ValueError(f"{answer} must either have a grade or lead to one further item")


def _first(items: Sequence[Item]) -> list[Item]:
    """Return the items that follow from no other of these."""
    ids = {item.id for item in items}
    return [item for item in items if not (item.when and item.when.item in ids)]


def _next(items: Sequence[Item], item: Item, option: Option) -> list[Item]:
    """Return the items to which this option leads."""
    return [e for e in items if e.when and e.when.item == item.id and option.value in e.when.values]
