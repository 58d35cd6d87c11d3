"""What a person is told when there is a risk, with the numbers of the clinic's region."""

import re
from dataclasses import dataclass

from markupsafe import Markup

from bot.conversation.risk.phrases import Risk
from bot.language import N_, Words
from bot.message import Message, lines, paragraph, paragraphs
from bot.message.parts import CrisisAdvice

# Region: the lines to talk to someone, and the emergency number.
_REGIONS = {
    "CN": (N_("12356 (psychological support line)"), "120"),
    "HK": (N_("18111, or the Samaritans on 2896 0000"), "999"),
    "TW": (N_("1925 (mental health line)"), "119"),
    "SG": (N_("1771, or SOS on 1767"), "995"),
    "MY": (N_("15555 (8 am to midnight)"), "999"),
    "US": (N_("988 (call or text)"), "911"),
    "GB": (N_("116 123 (Samaritans), or NHS 111"), "999"),
}
_PHONE_NUMBER = re.compile(r"\+?\d[\d -]+\d")


def phone_numbers_in(*texts: str) -> tuple[str, ...]:
    """Find the telephone numbers in free text, which is how a clinic gives its crisis lines."""
    return tuple(number for text in texts for number in _PHONE_NUMBER.findall(text))


@dataclass(frozen=True)
class CrisisLines:
    region: str | None = None
    own_lines: str | None = None
    own_emergency: str | None = None
    clinic_name: str = ""
    clinic_phone: str = ""

    def clinic(self, _: Words) -> Markup | None:
        """Write the line with the clinic's name and phone, or None if neither is set."""
        if known := " · ".join(filter(None, (self.clinic_name, self.clinic_phone))):
            return _.html("Your clinic: **{clinic}**", clinic=known)
        return None

    def emergency(self, _: Words) -> str:
        """Return the emergency number, or general words for it if none is known."""
        known = _REGIONS[self.region][1] if self.region else _("your local emergency number")
        return self.own_emergency or known

    def talk(self, _: Words) -> Markup | None:
        """Write the line that gives the support lines to ring, or None if none is known."""
        numbers = self._support_lines(_)
        return _.html("To talk to someone: **{numbers}**", numbers=numbers) if numbers else None

    def _support_lines(self, _: Words) -> str:
        """Return the clinic's own support lines, else its region's, else an empty string."""
        return self.own_lines or (_(_REGIONS[self.region][0]) if self.region else "")

    def where_to_get_help(self, _: Words) -> Markup:
        """Give the emergency number and the support line, for someone whose input is refused."""
        emergency = _("In an emergency, call {number}.", number=self.emergency(_))
        return lines([emergency, self.talk(_)])

    def disclaimer(self, _: Words) -> Markup:
        """Say that this is a program that no one watches live, and give the emergency number."""
        return _.html(
            "I am a program, not a person, and no one watches this chat live. "
            "In an emergency, call **{number}**.",
            number=self.emergency(_),
        )

    def advice(self, _: Words, risk: Risk, *, for_other: bool, alerted: bool = True) -> Message:
        """Return the urgent message for this risk, which tells of the alert if `alerted`."""
        if risk == "emergency":
            advice = self._for_emergency(_, for_other)
        else:
            advice = self._for_self_harm(_, for_other)
        # Nothing is known yet about delivery, let alone reading.
        told = _.html(
            "I am sending an alert to the care team. They may not see it straight away, "
            "so **do not wait** for them."
        )
        return Message.of([advice, paragraph(told if alerted else None)], urgent=True)

    def numbers(self, _: Words, *, passed_on: bool = True) -> Message:
        """Return a message, not urgent, that gives the emergency number and the support lines.

        With `passed_on`, it first says that the care team is being asked to read the words soon.
        """
        thanks = _(
            "Thank you for telling me. I am asking the care team to read this soon, "
            "but they may not see it straight away."
        )
        call = _.html(
            "If it gets worse or cannot wait, call **{number}**.", number=self.emergency(_)
        )
        return Message.of([paragraph(thanks if passed_on else None), self._with_support(_, call)])

    def call_now(self, _: Words, *, for_other: bool) -> Message:
        """Return the urgent message to call the emergency number now, and not be alone."""
        number = self.emergency(_)
        if for_other:
            text = _.html("Please call **{number}** now, and stay with them.", number=number)
        else:
            text = _.html(
                "Please call **{number}** now, and ask someone to come and stay with you.",
                number=number,
            )
        return Message.of([self._with_support(_, text)], urgent=True)

    def _with_support(self, _: Words, call: Markup) -> CrisisAdvice:
        """Add the support lines to a sentence that gives the emergency number."""
        numbers = phone_numbers_in(self.emergency(_), self._support_lines(_))
        return CrisisAdvice(lines([call, self.talk(_)]), numbers)

    def _for_emergency(self, _: Words, for_other: bool) -> CrisisAdvice:
        """Write the advice to call the emergency number now, and what to do while waiting."""
        call = _.html("This may be an emergency. **Call {number} now.**", number=self.emergency(_))
        if for_other:
            then = _("Stay with them, and note when it began. Give nothing to eat or drink.")
        else:
            then = _("Call out to anyone near you, and note when it began. Do not eat or drink.")
        return CrisisAdvice(lines([call, then]), phone_numbers_in(self.emergency(_)))

    def _for_self_harm(self, _: Words, for_other: bool) -> CrisisAdvice:
        """Write words of support after talk of self-harm, with the lines and the number to call."""
        if for_other:
            care = _(
                "Thank you for telling me. This is a lot to carry. Please stay close to them, "
                "listen, and put medicines and anything dangerous out of reach. "
                "If the thoughts are your own, this help is for you too."
            )
        else:
            care = _(
                "Thank you for telling me. I am sorry things are this hard. You do not have to "
                "face it alone: please tell someone you trust today."
            )
        danger = _.html("If anyone is in danger now, call **{number}**.", number=self.emergency(_))
        numbers = phone_numbers_in(self._support_lines(_), self.emergency(_))
        return CrisisAdvice(paragraphs(care, lines([self.talk(_), danger])), numbers)
