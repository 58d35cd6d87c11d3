"""The screens after an instrument: its answers to check, and the choice of one to change."""

from itertools import count

from markupsafe import Markup

from bot.conversation import introduction
from bot.conversation.asking import BUTTON_WIDTH, rows
from bot.conversation.position import Position
from bot.instruments.route import item_values
from bot.instruments.scoring import score_form
from bot.message import Button, Message, as_text, bold, lines, paragraph, shorten
from bot.message.parts import Paragraph, Part, ReviewRows


def answer_sheet(at: Position) -> Markup:
    """Write the answers under review, and for a clinician the scores."""
    return as_text(_sheet(at))


def _sheet(at: Position) -> list[ReviewRows]:
    """Return the rows of answers under review, and for a clinician those of the scores."""
    reviewed = at.reviewed
    answers = [
        at.words.html(
            "{name}: {value}",
            name=(f"{number}. " if number and len(reviewed) > 1 else "")
            + part.describe.label(item.name),
            value=bold(part.describe.item(item, part.state.form.answers)),
        )
        for number, (part, item) in zip(numbers(at), reviewed, strict=True)
    ]
    totals = _totals(at) if at.around.role == "clinician" else ()
    return [ReviewRows(group) for group in (tuple(answers), totals) if group]


def numbers(at: Position) -> list[str]:
    """Return each review row's question number as text, or "" for an item that only routes."""
    counted = count(1)
    return ["" if item.routing else str(next(counted)) for _part, item in at.reviewed]


def _totals(at: Position) -> tuple[Markup, ...]:
    """Write a line for each score that has a value, or none for a single rating."""
    _ = at.words
    values = item_values(at.instrument, at.state.form.answers)
    return tuple(
        _.html(
            "{name}: {value}",
            name=at.describe.label(each.score.name),
            value=bold(_.number(each.value)),
        )
        for each in score_form(at.instrument, values)
        if each.value is not None and not at.is_single
    )


def review(at: Position) -> Message:
    """Return the screen that lists the answers to check, with buttons to send or change them.

    It also announces the next questionnaire or, after the last, invites a message for the care
    team.
    """
    _ = at.words
    state = at.state
    buttons = [Button(_("Send") if state.is_last else _("Send and continue"), "send", "forward")]
    sheet: list[Part] = []
    stop = None
    following = None
    if len(at.reviewed) > 1 or at.earlier_parts or not at.invites_words:
        sheet = [Paragraph(_.html("Please **check**, then send.")), *_sheet(at)]
        buttons.append(Button(_("Change an answer"), "change"))
    if at.invites_words:
        following = _.html("If there is **anything else** for your care team, type it here first.")
        following = following if sheet else lines([following, _.html("Then tap **Send**.")])
    elif not state.is_last:
        following = introduction.next_part(at.part(state.place + 1))
        buttons.append(Button(_("Send and take a rest"), "send_and_rest"))
        if at.offers_stop_for_today:
            stop = _.html("Thank you for telling us. It is fine to **stop here** for today.")
            buttons.insert(1, Button(_("Send and stop for today"), "send_and_stop"))
    controls = (*at.controls("back", "pause"), *at.controls("language"))
    parts = [paragraph(stop), *sheet, paragraph(following)]
    return Message.of(parts, (*rows(buttons, 1), *controls))


def changing(at: Position) -> Message:
    """Return the screen that asks which answer, or which earlier questionnaire, to change."""
    _ = at.words
    labels = {
        f"item:{line}": f"{number} {part.describe.label(item.name)}".strip()
        for line, (number, (part, item)) in enumerate(zip(numbers(at), at.reviewed, strict=True), 1)
    }
    for part in at.earlier_parts:
        title = part.describe.label(part.instrument.title)
        labels[f"part:{part.state.place}"] = _("Earlier: {title}", title=title)
    buttons = [Button(shorten(label, BUTTON_WIDTH), action) for action, label in labels.items()]
    text = _.html("**Which answer** would you like to change?")
    return Message(text, (*rows(buttons, 1), *at.controls("back")))


def closing(at: Position) -> Message:
    """Return the "Anything else?" screen, which only a state from an earlier release reaches."""
    _ = at.words
    text = _.html("Is there **anything else** for your care team? If so, type it here.")
    nothing = Button(_("Nothing else"), "skip", "forward")
    return Message(text, ((nothing,), *at.controls("back", "pause")))
