"""What a person is told of their voice message. Only a tap or typing ever stores an answer."""

from markupsafe import Markup

from bot.conversation.events import Heard, Voice
from bot.conversation.screens import Screens
from bot.language import Words
from bot.message import lines, shorten
from bot.speech.audio import MAX_BYTES, MAX_SECONDS


def too_long(_: Words) -> Markup:
    """Say that a recording was too long to save."""
    return _.html(
        "That recording is too long, so it was **not saved**. "
        "Please keep to {minutes} minutes and {size} MB.",
        minutes=MAX_SECONDS // 60,
        size=MAX_BYTES // 2**20,
    )


def receipt(screens: Screens, voice: Voice) -> Markup:
    """Write the reply to a voice message: whether it is kept, and what to do next."""
    _ = screens.words
    # What no one has heard may have been a call for help.
    unheard = screens.around.crisis.disclaimer(_)
    if not screens.keeps_words:
        said = _.html("I keep no voice message until you agree to take part. Please tap or type.")
        return lines([said, None if screens.state.phase == "consent" else unheard])
    if voice.is_too_long:
        return lines([too_long(_), unheard])
    thanks = screens.addressed(_.html("Thank you. I will keep your recording for the care team."))
    is_asked = screens.state.phase in ("asking", "confirming")
    if is_asked and voice.is_transcribed:
        return lines([thanks, _.html("Wait a moment while I listen, or tap your answer.")])
    tap = _.html("I cannot listen to it myself, so please **tap or type** your answer.")
    return lines([thanks, unheard, tap if is_asked else None])


def no_answer_in(heard: Heard, _: Words) -> Markup:
    """Say what was heard, which was no answer, and ask for a tap or typing."""
    if not heard.text:
        return _.html("I could not make out any words. Please **tap or type** your answer.")
    words = shorten(heard.text, 80)
    return _.html("I heard “{words}”. Please **tap or type** your answer.", words=words)
