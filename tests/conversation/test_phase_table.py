"""The table of phases names real guards and actions, and its first fitting row is taken."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
from transitions import MachineError

from bot.conversation.guards import Guards
from bot.conversation.handlers import HANDLERS
from bot.conversation.moves import Moves
from bot.conversation.phases import PHASES, TABLE, choose
from bot.conversation.state import Offer
from tests.conversation.test_properties import Chat


def test_the_table_names_only_guards_and_actions_that_exist():
    chat = Chat(["phq9"])
    actions = Moves(chat.state, chat.around)._actions(Guards(chat.state, chat.around))
    assert {row.action for row in TABLE if row.action} == set(actions)
    assert {row.guard for row in TABLE if row.guard} <= set(dir(Guards))


def test_every_phase_has_a_handler():
    assert set(HANDLERS) == set(PHASES)


@pytest.mark.parametrize(("is_at_risk", "expected"), [(True, "safety"), (False, "asking")])
def test_the_safety_questions_come_before_the_next_question(is_at_risk, expected):
    guards = SimpleNamespace(needs_safety_questions=is_at_risk, has_next_question=True)
    assert choose("asking", "proceed", guards).next_phase == expected


def test_a_trigger_with_no_row_for_the_phase_is_refused():
    with pytest.raises(MachineError):
        choose("consent", "send", None)


def test_keeping_a_single_rating_can_lead_to_the_offers_of_the_next_questionnaire():
    def offers(instrument, respondent):
        offer = Offer(code="1", respondent=respondent, at="2026-01-01T00:00:00Z")
        return {instrument.items[0].id: offer}

    chat = Chat(["pain", "phq9"])
    chat.around = replace(chat.around, offers=offers)
    chat.to("intro").tap("keep_all")
    assert (chat.state.phase, chat.state.place) == ("intro", 1)
