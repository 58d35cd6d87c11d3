"""The demo's example of a questionnaire that a clinic made in the console."""

from bot.clinic.questionnaires import editing, publishing
from bot.clinic.questionnaires.drafts import Pair
from bot.clinic.questionnaires.starters import STARTERS
from bot.clinic.questionnaires.stored import questionnaire_called
from bot.clinic.transaction import Work
from bot.language import N_


def publish_example(work: Work) -> None:
    """Publish a questionnaire of all the starters. Like them, it has no flag."""
    flow = editing.create(work, Pair.translated(N_("Made-up example: home readings")), "both")
    for starter in STARTERS:
        editing.add_starter(work, questionnaire_called(work, flow), starter)
    publishing.publish(work, questionnaire_called(work, flow))
