"""Whatever a person does, there is a way forward, and what is stored is what they last gave."""

import datetime as dt
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.conversation import events
from bot.conversation.engine import step
from bot.conversation.phases import PHASES, diagram
from bot.conversation.risk.crisis_lines import CrisisLines
from bot.conversation.screens import Screens
from bot.conversation.state import Request, State, Surroundings
from bot.instruments.loader import Library
from bot.instruments.route import item_values
from bot.instruments.scoring import score_form, score_table
from bot.message import plain, width
from tests.shared import ROOT

LIBRARY = Library()
LATER = dt.timedelta(seconds=10)
COMMANDS = ["/start", "/back", "/pause", "/language", "/help", "/stop"]


class Chat:
    """The engine alone, with its state passed through JSON before every event."""

    def __init__(self, flows, role="patient", language="en"):
        self.editions = {each.edition: each for each in LIBRARY.instruments(flows)}
        self.is_asked = True
        self.around = Surroundings(
            role=role,
            patient="Test Patient",
            crisis=CrisisLines("US"),
            zone=dt.UTC,
            tap_guard=dt.timedelta(milliseconds=700),
            instrument=self.editions.__getitem__,
            waiting=lambda: self.request() if self.is_asked else None,
            checkin=self.request,
            offers=lambda *_: {},
            risks=lambda _text: (),
        )
        self.state = State(language=language, phase="done" if role == "clinician" else "language")
        self.stored, self.sent, self.old_taps = {}, [], []
        self.do(events.Nudge("opened"))

    def request(self):
        return Request(editions=list(self.editions), assignment=1)

    @property
    def screen(self):
        return Screens(self.state, self.around).current()

    def do(self, event):
        before = State.model_validate_json(self.state.model_dump_json())
        turn = step(before, event, self.around)
        assert before == self.state
        self.state = turn.state
        for effect in turn.effects:
            if isinstance(effect, events.Answered):
                self.stored.setdefault(effect.edition, {})[effect.question] = effect.code
            if isinstance(effect, events.FormSent):
                form = Screens(before, self.around)
                assert {question.key for question in form.route} <= set(self.stored[form.edition])
                self.sent.append(self.stored[form.edition])
            if isinstance(effect, events.InterviewEnded):
                self.stored = {}
            if effect == events.InterviewEnded(finished=True):
                self.is_asked = False
        return turn

    def tap(self, action, after=LATER):
        self.old_taps.append(events.Tap(self.state.screen, action, after))
        return self.do(self.old_taps[-1])

    def forward(self):
        if self.state.phase == "asking":
            actions = [each.action for each in self.screen.buttons if each.role != "control"]
            return self.tap(actions[-1] if "ticked" in actions else (actions or ["skip"])[0])
        return self.tap(self.screen.buttons[0].action)

    def to(self, phase):
        for _ in range(200):
            if self.state.phase == phase:
                return self
            self.forward()
        raise AssertionError(f"the usual way forward does not lead to {phase}")


def answers_in(turn):
    return [(e.question, e.code) for e in turn.effects if isinstance(e, events.Answered)]


MOVES = st.one_of(
    st.tuples(st.just("forward"), st.integers(1, 9)),
    st.tuples(st.sampled_from(["tap", "tap", "stale", "quick"]), st.integers(0, 40)),
    st.tuples(st.just("command"), st.sampled_from([*COMMANDS, "/back", "/skip", "/withdraw"])),
    st.tuples(st.just("type"), st.sampled_from(["2", "about 3", "b", "yes", "七八分", "hello"])),
    st.tuples(st.just("nudge"), st.sampled_from(["assigned", "reminded", "outage", "opened"])),
)
CASES = [
    (["checkin", "phq9"], "patient"),
    (["pain", "barthel", "background"], "caregiver"),
    (["icf17"], "clinician"),
    (["icf30"], "clinician"),
]


def make_move(chat, kind, detail):
    buttons = chat.screen.buttons
    if kind == "forward":
        for _ in range(detail):
            if chat.screen.buttons:
                chat.forward()
    elif kind == "tap" and buttons:
        action, asked = buttons[detail % len(buttons)].action, chat.state.form.question
        is_asking = chat.state.phase == "asking"
        given_answers = answers_in(chat.tap(action))
        if is_asking and action.startswith("a:"):
            assert given_answers == [(asked, action[2:])]
    elif kind == "quick" and buttons:
        before = chat.state
        too_soon = events.Tap(before.screen, buttons[detail % len(buttons)].action, LATER / 100)
        turn = chat.do(too_soon)
        assert (turn.effects, chat.state, bool(turn.toast)) == ([], before, True)
    elif kind == "stale":
        stale = [tap for tap in chat.old_taps if tap.screen != chat.state.screen]
        assert not stale or chat.do(stale[detail % len(stale)]).effects == []
    elif kind == "command":
        turn = chat.do(events.Typed(detail))
        assert turn.said or turn.screen
        assert detail == "/skip" or not answers_in(turn)
    elif kind == "type":
        chat.do(events.Typed(detail))
    elif kind == "nudge":
        assert not answers_in(chat.do(events.Nudge(detail)))


@pytest.mark.parametrize(("flows", "role"), CASES)
@settings(max_examples=30)
@given(moves=st.lists(MOVES, min_size=10, max_size=50))
def test_there_is_always_a_way_forward_and_the_last_answers_are_stored(flows, role, moves):
    chat = Chat(flows, role)
    for move in moves:
        make_move(chat, *move)
        state = chat.state
        for place, form in (
            {**state.forms, state.place: state.form}.items() if state.request else ()
        ):
            assert form.held or chat.stored.get(state.request.editions[place], {}) == form.answers
    for _ in range(200):
        if not chat.is_asked:
            break
        chat.forward()
    assert not chat.is_asked


@pytest.mark.parametrize("flow", ["pain", "fss", "phq9", "ssqol", "lf", "barthel"])
@settings(max_examples=5)
@given(picks=st.lists(st.integers(0, 10), min_size=25, max_size=25))
def test_equal_answers_give_equal_scores_in_every_language(flow, picks):
    instrument, scores = LIBRARY.instrument(flow), []
    for language in ("en", "zh", "zh-hant"):
        chat = Chat([flow], language=language)
        for pick in picks[: len(instrument.items)]:
            options = [each for each in chat.to("asking").screen.buttons if each.role == "answer"]
            chat.do(events.Typed(options[pick % len(options)].label))
        chat.to("done")
        scores.append(score_table(score_form(instrument, item_values(instrument, chat.sent[0]))))
    assert scores[0] == scores[1] == scores[2]
    assert None not in scores[0].values()


def chat_in(phase):
    chat = Chat(["phq9"])
    detours = {
        "declined": ("consent", "decline"),
        "changing": ("review", "change"),
        "paused": ("asking", "pause"),
    }
    typed = {"stopped": "/stop", "confirming": "about 2", "withdrawing": "/withdraw"}
    typed["stopping"] = "Can I stop?"
    if phase in detours:
        chat.to(detours[phase][0]).tap(detours[phase][1])
    elif phase in typed:
        chat.to("asking").do(events.Typed(typed[phase]))
    elif phase in ("intro", "closing"):  # as an earlier release stored them
        chat.to("asking" if phase == "intro" else "review").state.phase = phase
    elif phase in ("safety", "company"):
        for _ in range(9):
            chat.to("asking").tap("a:1")
    return chat.to(phase)


@pytest.mark.parametrize("phase", PHASES)
def test_every_command_works_in_every_phase_and_is_never_stored(phase):
    for command in COMMANDS:
        turn = chat_in(phase).do(events.Typed(command))
        assert turn.screen.keyboard
        assert not [e for e in turn.effects if isinstance(e, events.Answered | events.NoteLeft)]


@pytest.mark.parametrize("phase", PHASES)
def test_language_changes_in_every_phase_and_nothing_else_does(phase):
    chat = chat_in(phase)
    form = chat.state.form
    chat.do(events.Typed("/language"))
    chat.tap("language:zh")
    assert (chat.state.phase, chat.state.form) == (
        "consent" if phase == "language" else phase,
        form,
    )
    assert re.search("[一-龥]{3}", chat.screen.text)


@pytest.mark.parametrize("phase", PHASES)
def test_edits_and_attachments_never_change_an_answer(phase):
    chat = chat_in(phase)
    before = chat.state
    for event in (
        events.Edited("2"),
        events.Attachment("photo", "2"),
        events.Attachment("sticker"),
    ):
        assert chat.do(event).said
    assert "microphone" in chat.do(events.Attachment("voice")).said[0].text
    assert chat.state.form.answers == before.form.answers
    # Just after item 9, an edit to "2" raises its alert, and the safety questions follow.
    assert chat.state == before or chat.state.after_safety == phase


def test_the_third_unclear_reply_offers_skip_or_a_caregiver():
    chat = chat_in("asking")
    said = [plain(chat.do(events.Typed("3-4")).said[0].text) for _ in range(3)]
    assert ["caregiver" in each for each in said] == [False, False, True]


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("role", ["patient", "caregiver", "clinician"])
def test_every_screen_fits_a_phone_and_only_questions_show_a_fraction(role, language):
    flows = [each.id for each in LIBRARY.instruments(LIBRARY.paths) if each.is_for(role)]
    chat = Chat(flows, role, language)
    while chat.is_asked:
        screen = chat.screen
        assert len(screen.text) < 4096
        for row in screen.keyboard:
            assert max(width(button.label) for button in row) * len(row) <= 36, row
            assert max(len(button.action.encode()) for button in row) <= 44
        fractions = re.findall(r"\d+/\d+", plain(screen.text))
        assert fractions == (["{}/{}".format(*screen.progress)] if screen.progress else [])
        chat.forward()


def test_the_diagram_in_the_docs_is_the_tables():
    assert diagram() in (ROOT / "docs" / "maintainer" / "architecture.md").read_text(
        encoding="utf-8"
    )


@pytest.mark.parametrize("language", ["en", "zh", "zh-hant"])
@pytest.mark.parametrize("phase", PHASES)
def test_typing_what_is_on_a_button_does_what_tapping_it_does(phase, language):
    chat = chat_in(phase)
    state = chat.state = chat.state.model_copy(update={"language": language})
    for button in chat.screen.buttons:
        tapped = step(state, events.Tap(state.screen, button.action, LATER), chat.around).state
        tapped.last_watched_tap = state.last_watched_tap  # only a button can be tapped twice
        assert step(state, events.Typed(button.label), chat.around).state == tapped, button.label
