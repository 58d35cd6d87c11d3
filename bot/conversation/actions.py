"""What each button, and each command, does."""

from collections.abc import Callable
from typing import cast

from bot.conversation import taking_part
from bot.conversation.danger import Watchful
from bot.conversation.events import ConsentDecided
from bot.conversation.phases import ANSWERING, SAFETY
from bot.instruments.item import SKIPPED, Respondent


class Actions(Watchful):
    def act(self, action: str) -> None:
        """Do what a button of the live screen, or a command, asks."""
        name, _sep, detail = action.partition(":")
        form = self.state.form
        actions: dict[str, Callable[[], None]] = {
            "a": lambda: self.answer(detail),
            "agree": lambda: self._decide_consent(given=True),
            "as": lambda: self._check_in(cast(Respondent, detail.partition(":")[0])),
            "back": self.back,
            "begin": self.ask_first,
            "change": lambda: self.go("change"),
            "checkin": self._check_in,
            "confirm": lambda: self.answer(*form.proposal or (SKIPPED, None)),
            "decline": lambda: self._decide_consent(given=False),
            "help": self._help,
            "item": lambda: self.change(int(detail)),
            "keep": self._keep,
            "keep_all": self.keep_offers,
            "language": lambda: self._language(detail),
            "part": lambda: self.change_part(int(detail)),
            "pause": self.pause,
            "pictures": self._switch_pictures,
            "reply": lambda: self._safety_reply(detail),
            "send": lambda: self.send(rest=False),
            "send_and_rest": lambda: self.send(rest=True),
            "send_and_stop": lambda: self.send(rest=False, stop=True),
            "skip": self._skip,
            "start": self.open,
            "stop": lambda: self._leave("stop"),
            "terms": self._show_terms,
            "tick": lambda: self.tick(detail, on=True),
            "ticked": self.answer_checklist,
            "untick": lambda: self.tick(detail, on=False),
            "who": lambda: self.answer_as(cast(Respondent, detail)),
            "withdraw": self._ask_withdrawal,
            "withdrawn": self._withdraw,
        }
        actions[name]()

    def _decide_consent(self, *, given: bool) -> None:
        self.state.consent = self.state.terms if given else None
        self.turn.effects.append(ConsentDecided(self.state.terms, given))
        self.go_idle() if given else self.go("decline")

    def _ask_withdrawal(self) -> None:
        if not self.screens.keeps_words:
            self.say(taking_part.not_taking_part(self.screens))
            self.shows = True
        elif self.state.consent is None:
            self._help()
        else:
            self.interrupt("ask_withdrawal")

    def _leave(self, trigger: str) -> None:
        """End the interview early, with the support line that its ending would have had."""
        if support := self.screens.support_line():
            self.say(support)
        self.end(trigger)

    def _withdraw(self) -> None:
        _ = self.screens.words
        self._leave("finish")
        self.state.consent = None
        self.turn.effects.append(ConsentDecided(self.state.terms, given=False, withdrawn=True))
        self.say(_.html("Your consent is **withdrawn**, and the care team will be told."))
        self.go("decline")

    def _language(self, chosen: str) -> None:
        if not chosen:
            self.interrupt("choose_language")
            return
        self.state.language = chosen
        self.resume() if self.state.interrupted else self.go_idle()

    def _check_in(self, respondent: Respondent | None = None) -> None:
        self.open()
        if self.state.phase == "done" and self.around.role != "clinician":
            self.begin(self.around.checkin())
            if respondent and any(each.is_for(respondent) for each in self.screens.instruments):
                self.answer_as(respondent, is_introduced=False)

    def _show_terms(self) -> None:
        self.say(taking_part.terms(self.screens))
        self.shows = True

    def _help(self) -> None:
        self.say(self.screens.help())
        self.shows = True

    def _switch_pictures(self) -> None:
        _ = self.screens.words
        self.state.pictures = not self.state.pictures
        if self.around.has_commands or self.state.phase != "asking":  # else it is plain to see
            on, off = (
                _.html("Questions now come **with pictures**."),
                _.html("Pictures are **off**."),
            )
            self.say(on if self.state.pictures else off)
        self.shows = True

    def _keep(self) -> None:
        offer = self.state.form.offers[self.screens.asking.question.key]
        self.answer(offer.code, source=offer)

    def _skip(self) -> None:
        self.shows = True
        if self.state.phase in ANSWERING:
            self.answer(SKIPPED)
        elif self.state.phase in SAFETY:
            self._safety_reply(SKIPPED)
        elif self.state.phase == "closing":
            self.go("review")

    def _safety_reply(self, reply: str) -> None:
        self.note_safety_reply(self.state.phase, reply)
        if self.state.phase == "company":
            self.end_safety_questions(is_answered=True)
        else:
            self.go("check_company")
