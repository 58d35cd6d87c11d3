"""The screens outside an interview: language, consent, and the ways of leaving and coming back."""

from markupsafe import Markup

from bot.conversation.asking import rows
from bot.conversation.consent_texts import OwnTerms
from bot.conversation.introduction import respondents
from bot.conversation.phases import INTERVIEW
from bot.conversation.position import Position
from bot.conversation.risk.crisis_lines import CrisisLines
from bot.instruments.item import Role
from bot.language import LANGUAGES, Words
from bot.message import Button, Message, bold, lines, paragraphs


def language(at: Position) -> Message:
    """Return the screen that asks, in Chinese and English, which language to use."""
    # The language in use comes first, as the usual way forward.
    codes = sorted(LANGUAGES, key=lambda code: code != at.state.language)
    buttons = [Button(LANGUAGES[code], f"language:{code}") for code in codes]
    return Message(lines(["请选择语言", "Please choose a language"]), rows(buttons, 1))


def consent(at: Position) -> Message:
    """Return the screen that asks for consent.

    Any change of meaning, here or in `terms`, needs a new CONSENT_VERSION.
    """
    _ = at.words
    around = at.around
    own = around.consent_texts.versions.get(at.state.own_terms or 0)
    changed = _.html("The clinic has **new terms**. Please read them. Your answers are kept.")
    text = paragraphs(
        changed if at.state.consent is not None else None,
        consent_words(_, around.role, around.clinic, around.crisis, own, around.channel_terms),
    )
    return Message(text, (*rows(consent_buttons(_), 1), *at.controls("language")))


def consent_words(
    _: Words,
    role: Role,
    clinic_name: str,
    crisis: CrisisLines,
    own: OwnTerms | None,
    channel_terms: tuple[str, ...] = (),
) -> Markup:
    """Write the consent screen's words: ours, then any of the clinic's own, then the question."""
    clinic = clinic_name or _("your clinic")
    if role == "patient":
        purpose = _("Hello, I am Rehabot. I ask how you are doing, for {clinic}.", clinic=clinic)
    else:
        purpose = _("Hello, I am Rehabot. I ask how the patient is, for {clinic}.", clinic=clinic)
    kept = _("Your answers and voice recordings are kept for the care team.")
    from_clinic = None
    if own:
        heading = _("From {clinic} (version {n})", clinic=clinic, n=own.version)
        from_clinic = lines([bold(heading), own.text(_.language)])
    return paragraphs(
        lines([purpose, kept, *map(_, channel_terms[:1])]),
        crisis.disclaimer(_),
        from_clinic,
        _.html("**Do you agree** to take part?"),
    )


def consent_buttons(_: Words) -> list[Button]:
    """Return the consent screen's answers."""
    return [
        Button(_("I agree"), "agree", "forward"),
        Button(_("No, thank you"), "decline"),
        Button(_("Tell me more"), "terms"),
    ]


def terms(at: Position) -> Markup:
    """Write the full terms of consent as a bulleted list."""
    _ = at.words
    listed = [
        _("The clinic stores what you answer or type, and the care team reads it."),
        _("Voice recordings are kept at the clinic, and the care team can listen to them."),
        _("If anything suggests danger, I alert the team at once."),
        _("You may skip any question, or stop, and care will not change."),
        _("You may withdraw your consent, get a copy of your answers, or ask to erase them."),
        *map(_, at.around.channel_terms),
    ]
    return lines(f"• {term}" for term in listed)


def declined(at: Position) -> Message:
    """Return the screen for someone who is not taking part, with a button to join."""
    _ = at.words
    text = _.html("That is fine. I will ask no questions. You can change your mind at any time.")
    keyboard = ((Button(_("I want to take part"), "start", "forward"),),)
    return Message(paragraphs(text, _about_caregivers(at)), keyboard)


def _about_caregivers(at: Position) -> str | None:
    """Return the sentence that caregivers can still answer, or None if this is not the patient."""
    _ = at.words
    if at.around.role != "patient":
        return None
    return _(
        "If a caregiver takes part, they can still answer about you. "
        "If you do not want that, tell the clinic."
    )


def not_taking_part(at: Position) -> Markup:
    """Return the reply to words that are not kept, for want of consent."""
    _ = at.words
    crisis = at.around.crisis
    contact = _("To reach the care team, or to have records erased, please ring the clinic.")
    if at.state.underlying in ("language", "consent"):  # the consent screen has the disclaimer
        unkept = _("I keep no message until you agree to take part. Please choose below.")
        return paragraphs(unkept, lines([contact, crisis.clinic(_)]))
    unkept = _(
        "You are not taking part, so the care team does not see what you write here. "
        "Only words of danger are passed on."
    )
    return paragraphs(unkept, lines([contact, crisis.clinic(_)]), crisis.disclaimer(_))


def withdrawing(at: Position) -> Message:
    """Return the screen that asks them to confirm withdrawing their consent."""
    _ = at.words
    text = paragraphs(
        _.html("**Withdraw your consent?** I will ask nothing more, and care will not change."),
        _("The clinic keeps what you have sent, unless you ask them to erase it."),
        _about_caregivers(at),
    )
    buttons = [Button(_("Withdraw my consent"), "withdrawn"), Button(_("Do not withdraw"), "back")]
    return Message(text, rows(buttons, 1))


def stopping(at: Position) -> Message:
    """Return the screen that asks whether to stop, which in an interview also offers Pause."""
    _ = at.words
    question = _.html("You may stop at any time. **What would you like to do?**")
    stop = Button(_("Stop all questions"), "stop")
    quiet = _.html("If you **stop**, I send no questions or reminders until you start again.")
    if at.state.underlying not in INTERVIEW:
        buttons = [Button(_("Do not stop"), "back", "forward"), stop]
        return Message(paragraphs(question, quiet), rows(buttons, 1))
    explained = [
        _.html("If you **pause**, you can rest and go on from here."),
        quiet,
        _("Stopping also closes the unfinished questions.") if at.state.has_begun else None,
    ]
    buttons = [Button(_("Pause"), "pause", "forward"), Button(_("Continue"), "start"), stop]
    return Message(paragraphs(question, lines(explained)), rows(buttons, 1))


def stopped(at: Position) -> Message:
    """Return the screen that says questions have stopped, with a button to start again."""
    _ = at.words
    text = _.html("Stopped. I will send no questions or reminders until you start again.")
    keyboard = ((Button(_("Start again"), "start", "forward"),),)
    return Message(paragraphs(text, _about_caregivers(at)), keyboard)


def done(at: Position) -> Message:
    """Return the screen for when nothing is open, which offers a check-in except to clinicians."""
    _ = at.words
    if at.around.role == "clinician":
        return Message(_.html("No assessment is open."))
    text = _.html(
        "No questions are waiting. You can start a short check-in whenever you like, "
        "or type a message for the care team."
    )
    read_at = at.around.read_at()
    if read_at:
        day = _.date(read_at.astimezone(at.around.zone).date())
        text = paragraphs(_("✓ The care team read your answers on {date}.", date=day), text)
    # Each button also says who is answering, which saves a screen.
    labels = respondents(at)
    role = at.around.role
    is_patient = role == "patient"
    labels[role] = (
        _("Start a check-in as the patient") if is_patient else _("Start a check-in as a caregiver")
    )
    buttons = [
        Button(label, f"as:{who}:checkin", "forward" if who == role else "answer")
        for who, label in labels.items()
    ]
    return Message(text, (*rows(buttons, 1), *at.controls("help", "language")))
