"""A question's message is kept for the next person, who must get what they would have got."""

from itertools import product

from bot.conversation.asking import Asking
from bot.conversation.state import Form
from bot.instruments.describe import Describer
from bot.instruments.loader import Library
from bot.instruments.route import route
from bot.language import Words


def test_a_kept_message_is_the_one_that_would_be_written_anew():
    library, seen = Library(None), set()
    readers = list(product(("en", "zh-hant"), ("patient", "caregiver", "clinician"), (False, True)))
    for instrument in library.instruments(["pain", "phq9", "barthel", "mrs", "icf17"]):
        for language, respondent, has_pictures in readers:
            describe = Describer(instrument, Words(language), respondent)
            for question in route(instrument, {}, respondent)[:4]:
                asking = Asking(question, Form(), describe, has_pictures)
                kept = asking.message([], ())
                assert kept == asking._message(asking.progress, [], ())
                assert asking.message([], ()) is kept
                seen.add(kept)
    assert len(seen) > 100
