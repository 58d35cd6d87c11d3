"""Keeps what a person sent that was neither an answer nor a command."""

from dataclasses import replace

from bot.conversation.events import NoteLeft
from bot.conversation.moves import Moves
from bot.conversation.phases import ANSWERING, SAFETY
from bot.conversation.reading.leaving import asks_for_erasure


def leave_note(moves: Moves, note: NoteLeft) -> None:
    """Add the effect that stores a note, naming the item that was being asked.

    The note is pressing at a safety question, or at an item with an urgent alert rule. Without
    consent nothing is kept, and only a wish for erasure is reported.
    """
    if not moves.screens.keeps_words:
        report_wish_for_erasure(moves, note.text)
        return
    edition = item = None
    pressing = moves.state.underlying in SAFETY
    if moves.state.underlying in ANSWERING:
        edition = moves.screens.edition
        item = moves.screens.asking.question.item.id
        rules = moves.screens.instrument.alerts
        pressing = any(rule.item == item and rule.kind != "flag" for rule in rules)
    moves.turn.effects.append(replace(note, edition=edition, item=item, pressing=pressing))


def report_wish_for_erasure(moves: Moves, text: str) -> None:
    """Tell the clinic that the person asks for erasure, if their text does, and say so.

    The words themselves may not be kept.
    """
    if asks_for_erasure(text):
        _ = moves.screens.words
        moves.turn.effects.append(NoteLeft("erasure", "", pressing=True))
        moves.say(_.html("I will tell the care team that you ask to have **records erased**."))
