"""Whatever is done around item 9, no interview that raised its alert ends as if it had not."""

from hypothesis import given, settings
from hypothesis import strategies as st

from bot.conversation import events
from tests.conversation.test_properties import LATER, Chat

WORDS = ["yes", "about 2", "0", "hello", "Can I stop?", "/back", "/skip", "/pause", "/language"]
MOVES = st.tuples(
    st.sampled_from(["tap", "tap", "old tap", "type", "type", "edit", "hear", "remind"]),
    st.integers(0, 40),
)


class WatchedChat(Chat):
    """Fails if an interview is sent in full with an alert that was not followed up."""

    is_alerted = is_asked_if_safe = False

    def do(self, event):
        turn = super().do(event)
        subjects = [each.subject for each in turn.effects if isinstance(each, events.RiskFound)]
        self.is_alerted |= "phq9_9" in subjects
        self.is_asked_if_safe |= turn.state.phase == "safety"
        if events.InterviewEnded(finished=True) in turn.effects and self.is_alerted:
            assert self.is_asked_if_safe
            assert "988" in turn.said[-1].text
        has_ended = any(isinstance(each, events.InterviewEnded) for each in turn.effects)
        if has_ended or turn.state.underlying == "stopped":
            self.is_alerted = self.is_asked_if_safe = False
        return turn


def event_for(chat, item_9, kind, pick):
    words, buttons = WORDS[pick % len(WORDS)], chat.screen.buttons
    return {
        "tap": events.Tap(chat.state.screen, buttons[pick % len(buttons)].action, LATER),
        "old tap": events.Tap(item_9, f"a:{pick % 4}", LATER),
        "type": events.Typed(words),
        "edit": events.Edited(words),
        "hear": events.Heard(words, words, item_9, is_open=chat.state.screen == item_9),
        "remind": events.Nudge("reminded"),
    }[kind]


@settings(max_examples=60)
@given(
    flows=st.sampled_from([["phq9"], ["pain", "phq9", "sleep"], ["phq9", "fss"]]),
    moves=st.lists(MOVES, min_size=3, max_size=15),
)
def test_an_item_9_alert_always_brings_the_safety_questions_and_the_support_line(flows, moves):
    chat = WatchedChat(flows)
    while chat.state.form.question != "phq9_9":
        chat.forward()
    item_9 = chat.state.screen
    for move in moves:
        chat.do(event_for(chat, item_9, *move))
    for _ in range(100):
        if chat.is_asked:
            chat.forward()
    assert not chat.is_asked
