"""The screens before the questions: who is answering, what is coming, what is known already."""

from markupsafe import Markup

from bot.conversation.asking import rows
from bot.conversation.position import Position
from bot.instruments.describe import RESPONDENTS
from bot.instruments.item import Item, Respondent
from bot.instruments.model import Instrument
from bot.message import Button, Message, bold, lines, paragraphs, rich


def respondents(at: Position) -> dict[Respondent, str]:
    """Return a button label for each kind of respondent who may be answering, likeliest first."""
    _ = at.words
    if at.around.role == "patient":
        return {
            "patient": _("I am the patient"),
            "assisted": _("The patient, with help to tap"),
            "caregiver": _("A caregiver, for the patient"),
        }
    return {
        "caregiver": _("I answer, from what I see"),
        "assisted": _("The patient answers, I tap"),
    }


def who(at: Position) -> Message:
    """Return the screen that asks who is answering."""
    _ = at.words
    buttons = [
        Button(label, f"who:{respondent}")
        for respondent, label in respondents(at).items()
        if any(instrument.is_for(respondent) for instrument in at.instruments)
    ]
    asked = at.state.request and at.state.request.assignment
    own = Position(at.state.model_copy(update={"respondent": at.around.role}), at.around)
    text = paragraphs(
        lines(
            [
                _("The care team has some questions.") if asked else None,
                None if at.state.is_last else _outline(own),
            ]
        ),
        about(own) if at.state.is_last or not own.is_single else None,
        _.html("**Who is answering** today?"),
    )
    later = Button(_("Later"), "pause", "control")
    return Message(text, (*rows(buttons, 1), (later, *at.controls("language")[0])))


def about(at: Position) -> Markup:
    """Write the title, introduction and length of the questionnaire in hand."""
    instrument = at.instrument
    title = bold(at.describe.label(instrument.title))
    return lines([title, rich(at.describe.text(instrument.intro)), _size(at, [instrument])])


def next_part(at: Position) -> Markup:
    """Announce the questionnaire at this position as the next part, and describe it."""
    _ = at.words
    place = _("Next is part {n} of {all}:", n=at.state.place + 1, all=len(at.instruments))
    return lines([place, about(at)])


def intro(at: Position) -> Message:
    """Return a questionnaire's opening screen, which offers any recent answers to keep."""
    _ = at.words
    state = at.state
    instrument = at.instrument
    opening = _outline(at) if state.place == 0 and not state.is_last else None
    if state.place:
        opening = _.html(
            "Part {n} of {all}. **Rest first** if you like: nothing is lost.",
            n=state.place + 1,
            all=len(at.instruments),
        )
    is_described = not opening or len(at.items) > 1 or state.form.offers
    buttons = [Button(_("Continue") if state.place else _("Start"), "begin", "forward")]
    offered = None
    if state.form.offers and not state.form.answers:
        offered_items = [item for item in instrument.items if item.id in state.form.offers]
        offered = lines(
            [_.html("**Already answered:**"), *(offer_line(at, item) for item in offered_items)]
        )
        buttons = [
            Button(_("Keep these answers"), "keep_all", "forward"),
            Button(_("Go through each"), "begin"),
        ]
    rest = Button(_("Take a rest") if state.place else _("Later"), "pause", "control")
    keyboard = (*rows(buttons, 1), (rest, *at.controls("language")[0]))
    return Message(paragraphs(opening, about(at) if is_described else None, offered), keyboard)


def _outline(at: Position) -> Markup:
    """Write today's topics, how long they take, and that a pause is possible."""
    _ = at.words
    titles = [at.describe.label(instrument.title) for instrument in at.instruments]
    return lines(
        [
            _.html("Today: **{topics}**.", topics=_.join(titles)),
            _size(at, at.instruments),
            _("You can pause at any time, and go on later."),
        ]
    )


def _size(at: Position, instruments: list[Instrument]) -> str:
    """Say how many questions these instruments have, and how long they take."""
    _ = at.words
    respondent = at.state.respondent
    count = 0
    minutes = 0.0
    for instrument in instruments:
        own = instrument.count(respondent)
        count += own
        minutes += instrument.minutes * own / max(own, instrument.count())
    time = _.plural("about {n} minute", "about {n} minutes", max(1, round(minutes)))
    return _.plural("{n} question, {time}.", "{n} questions, {time}.", count, time=time)


def offer_line(at: Position, item: Item) -> Markup:
    """Describe the earlier answer that is offered for this item."""
    _ = at.words
    offer = at.state.form.offers[item.id]
    return _.html(
        "{item}: **{answer}** (from {who}, {date})",
        item=at.describe.label(item.name),
        answer=at.describe.item(item, {item.id: offer.code}),
        who=_(RESPONDENTS[offer.respondent]),
        date=_.date(offer.at.astimezone(at.around.zone).date()),
    )
