"""How the interview goes on once `RiskCheck` has found danger."""

from bot.conversation.events import RiskFound, SafetyAnswered
from bot.conversation.moves import Moves
from bot.conversation.phases import ANSWERING, INTERVIEW, SAFETY


def go_on_after_danger(moves: Moves) -> None:
    """Move the interview on after crisis advice has been given in this turn.

    An emergency told of in words pauses the interview. After an item's alert, the open question is
    asked again if that item is still to be answered. Otherwise, unfinished safety questions are
    resumed, or the person is told that their questions have expired.
    """
    _ = moves.screens.words
    state = moves.state
    # In an emergency, a repeated question would push the advice off the screen.
    if any(each.kind == "emergency" and not each.subject for each in moves.risk.found):
        if state.phase in INTERVIEW:
            moves.interrupt("pause")
    elif any(each.subject for each in moves.risk.found) and _is_item_to_come(moves):
        if state.phase != "asking":
            moves.open()
            moves.ask(moves.screens.asking.question)
        moves.say(_.html("When you are ready, please choose the closest answer below."))
    elif state.underlying in SAFETY and moves.risk.is_urgent:
        moves.open()
    elif state.lapsed and any(each.subject for each in moves.risk.found):
        moves.tell_of_lapse()
    moves.sends_screen = state.underlying in INTERVIEW


def ask_safety_questions_if_due(moves: Moves) -> None:
    """Break in with the safety questions, if they are due and their item is not still to come.

    They are due once an item has raised a self-harm alert. The alert may have come late, from an
    old button, an edit or a transcript, or the person may have gone Back and away from the item.
    They wait if this turn found an emergency, and end a pause only for a new alert.
    """
    state = moves.state
    if not state.safety_due or state.watched is None or state.underlying in SAFETY:
        return
    # In an emergency, a question would push the advice off the screen.
    if _is_item_to_come(moves) or any(each.kind == "emergency" for each in moves.risk.found):
        return
    is_new = any(each.subject for each in moves.risk.found)
    if not is_new and (state.interrupted or not moves.sends_screen):
        return
    while state.interrupted:
        moves.resume()
    moves.tell_of_lapse()
    state.after_safety = state.phase
    moves.go("break_for_safety")


def leave_safety_questions(moves: Moves) -> None:
    """Drop the unanswered safety questions, give the numbers to call, and go on.

    The caller checks that 12 hours have passed. Nothing is dropped if this turn found a risk, took
    a safety reply or shows no screen. The alert stands, and a late reply still counts.
    """
    state = moves.state
    is_news = any(isinstance(each, RiskFound | SafetyAnswered) for each in moves.turn.effects)
    if state.underlying not in SAFETY or is_news or not moves.sends_screen:
        return
    above = [*state.interrupted, state.phase][1:]  # a pause, or a choice of language
    state.phase = state.underlying
    state.interrupted = []
    moves.turn.said.append(moves.around.crisis.numbers(moves.screens.words, passed_on=False))
    moves.end_safety_questions(is_answered=False)
    *state.interrupted, state.phase = state.phase, *above


def _is_item_to_come(moves: Moves) -> bool:
    """Whether the item about danger is the open question, or a later one of the same sitting."""
    state = moves.state
    watched = moves.risk.watched
    if state.underlying not in ANSWERING or not state.is_answering(watched.edition):
        return False
    items = [item.id for item in moves.screens.items]
    return watched.item in items[items.index(moves.screens.asking.question.item.id) :]
