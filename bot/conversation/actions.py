"""What each button, and each command, does."""

from collections.abc import Callable
from typing import cast

from bot.conversation import taking_part
from bot.conversation.events import ConsentDecided
from bot.conversation.handlers import handler
from bot.conversation.moves import Moves
from bot.instruments.item import SKIPPED, Respondent


def act(moves: Moves, action: str) -> None:
    """Do what a button of the live screen, or a command, asks.

    `action` is a name, with any detail after a colon, such as `back` or `a:2`.
    """
    name, _sep, detail = action.partition(":")
    form = moves.state.form
    actions: dict[str, Callable[[], None]] = {
        "a": lambda: moves.answer(detail),
        "agree": lambda: _decide_consent(moves, given=True),
        "as": lambda: _check_in(moves, cast(Respondent, detail.partition(":")[0])),
        "back": moves.back,
        "begin": moves.ask_first,
        "change": lambda: moves.go("change"),
        "checkin": lambda: _check_in(moves),
        "confirm": lambda: moves.answer(*form.proposal or (SKIPPED, None)),
        "decline": lambda: _decide_consent(moves, given=False),
        "help": lambda: _help(moves),
        "item": lambda: moves.change(int(detail)),
        "keep": lambda: _keep(moves),
        "keep_all": moves.keep_offers,
        "language": lambda: _language(moves, detail),
        "part": lambda: moves.change_part(int(detail)),
        "pause": moves.pause,
        "pictures": lambda: _switch_pictures(moves),
        "reply": lambda: moves.reply_on_safety(detail),
        "send": lambda: moves.send(rest=False),
        "send_and_rest": lambda: moves.send(rest=True),
        "send_and_stop": lambda: moves.send(rest=False, stop=True),
        "skip": lambda: _skip(moves),
        "start": moves.open,
        "stop": lambda: _leave(moves, "stop"),
        "terms": lambda: _show_terms(moves),
        "tick": lambda: moves.tick(detail, on=True),
        "ticked": moves.answer_checklist,
        "untick": lambda: moves.tick(detail, on=False),
        "who": lambda: _answer_as(moves, cast(Respondent, detail)),
        "withdraw": lambda: _ask_withdrawal(moves),
        "withdrawn": lambda: _withdraw(moves),
    }
    actions[name]()


def _decide_consent(moves: Moves, *, given: bool) -> None:
    """Record consent as given or refused, and go on to what is waiting or to `declined`.

    A reply typed in a messenger that was never sent the clinic's text only brings that screen.
    """
    state = moves.state
    if state.own_terms and moves.around.has_commands and not state.is_own_terms_sent:
        moves.sends_screen = True
        return
    state.consent = state.terms if given else None
    state.own_consent = state.own_terms if given else None
    state.safety_due &= given
    moves.turn.effects.append(ConsentDecided(state.terms, given, own_version=state.own_terms))
    moves.go("idle" if given else "decline")


def _answer_as(moves: Moves, respondent: Respondent) -> None:
    """Start the interview with this respondent, unless the clinic asks for consent again first.

    Questions may have waited on this screen since before the clinic's new text. They stay due.
    """
    if moves.screens.must_agree_again and not (moves.state.has_begun or moves.state.safety_due):
        _leave(moves, "finish")
        moves.go("ask_consent")
    else:
        moves.answer_as(respondent)


def _ask_withdrawal(moves: Moves) -> None:
    """Ask the person to confirm withdrawing their consent.

    Someone who has not consented is told that they are not taking part. A clinician, who is not
    asked for consent, gets the help text.
    """
    if not moves.screens.keeps_words:
        moves.say(taking_part.not_taking_part(moves.screens))
        moves.sends_screen = True
    elif moves.state.consent is None:
        _help(moves)
    else:
        moves.interrupt("ask_withdrawal")


def _leave(moves: Moves, trigger: str) -> None:
    """End the interview early by this trigger, giving the support line after talk of self-harm."""
    if support := moves.screens.support_line():
        moves.say(support)
    moves.end(trigger)


def _withdraw(moves: Moves) -> None:
    """End the interview, record that consent is withdrawn, and say so."""
    _ = moves.screens.words
    _leave(moves, "finish")
    moves.state.consent = None
    agreed = moves.state.own_consent
    moves.state.own_consent = None
    moves.turn.effects.append(
        ConsentDecided(moves.state.terms, given=False, withdrawn=True, own_version=agreed)
    )
    moves.say(_.html("Your consent is **withdrawn**, and the care team will be told."))
    moves.go("decline")


def _language(moves: Moves, chosen: str) -> None:
    """Set the chosen language and go on, or ask which language if none was chosen."""
    if not chosen:
        moves.interrupt("choose_language")
        return
    moves.state.language = chosen
    if moves.state.interrupted:
        moves.resume()
    else:
        moves.go_idle()


def _check_in(moves: Moves, respondent: Respondent | None = None) -> None:
    """Resume the conversation, or begin a check-in if no questions are open or waiting.

    A clinician gets no check-in. If `respondent` is given and may answer the check-in, the screen
    that asks who is answering is passed over.
    """
    moves.open()
    if moves.state.phase == "done" and moves.screens.must_agree_again:
        moves.go("ask_consent")
    elif moves.state.phase == "done" and moves.around.role != "clinician":
        moves.begin(moves.around.checkin())
        if respondent and any(each.is_for(respondent) for each in moves.screens.instruments):
            moves.answer_as(respondent, is_introduced=False)


def _show_terms(moves: Moves) -> None:
    """Say the full terms of consent, and show the live screen again."""
    moves.say(taking_part.terms(moves.screens))
    moves.sends_screen = True


def _help(moves: Moves) -> None:
    """Say the help text, and show the live screen again."""
    moves.say(moves.screens.help())
    moves.sends_screen = True


def _switch_pictures(moves: Moves) -> None:
    """Turn pictures on or off, and show the live screen again.

    The change is also put into words, except at a question in a channel without commands.
    """
    _ = moves.screens.words
    moves.state.pictures = not moves.state.pictures
    if moves.around.has_commands or moves.state.phase != "asking":  # else it is plain to see
        on = _.html("Questions now come **with pictures**.")
        off = _.html("Pictures are **off**.")
        moves.say(on if moves.state.pictures else off)
    moves.sends_screen = True


def _keep(moves: Moves) -> None:
    """Answer the open question with the earlier answer that is on offer."""
    offer = moves.state.form.offers[moves.screens.asking.question.key]
    moves.answer(offer.code, source=offer)


def _skip(moves: Moves) -> None:
    """Do what Skip means in this phase, if anything, and show the screen that is then live."""
    moves.sends_screen = True
    handler(moves).skip()
