"""A patient's or caregiver's routes in order, and which of them the next prompt takes."""

import datetime as dt
from dataclasses import dataclass

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.contacts import caregiver_name, caregivers_of
from bot.clinic.outbox import addresses, stopped_addresses
from bot.clinic.outbox.destinations import AnyAddress
from bot.clinic.outbox.rows import Condition
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.instruments.item import Role
from bot.language import N_, Words
from bot.store.people import Caregiver, Conversation, Patient, Person, Prompt
from bot.store.records import Assignment

PASSED_ON = "passed_on"  # among a request's routes: it was left to the clinic
_TIME_TO_OPEN = dt.timedelta(hours=4)  # a prompt younger than this has not yet gone unopened
_NOT_THEIRS = N_("That is not one of their contact methods.")


@dataclass(frozen=True)
class Recipient:
    """The patient or one of their caregivers, who need not have joined."""

    patient: Patient
    conversation: Conversation | None = None
    caregiver: Caregiver | None = None

    @property
    def role(self) -> Role:
        """The conversation's role, or for someone who has not joined, caregiver or patient."""
        if self.conversation:
            return self.conversation.role
        return "caregiver" if self.caregiver else "patient"

    @property
    def details(self) -> Patient | Caregiver | None:
        """Return the row with their contact details.

        A caregiver who joined by an invitation that named no one has none.
        """
        return self.patient if self.role == "patient" else self.caregiver

    @property
    def chooser(self) -> Patient | Caregiver | Conversation:
        """Return the row that keeps their choice of routes."""
        return self.details or self.conversation or self.patient

    def chosen(self, kind: str) -> list[str]:
        """Return the channels that were chosen to be tried "first", or turned "off", for them."""
        return (self.chooser.route_choices or {}).get(kind, [])

    def title(self, _: Words) -> str:
        """Return what the clinic calls them beside their patient's name."""
        if self.role == "patient":
            return _("Patient")
        return caregiver_name(self.caregiver) or _("Caregiver")


def recipient_of(work: Work, conversation: Conversation) -> Recipient:
    """Return the patient or caregiver whose conversation this is, as someone to send to."""
    caregiver = None
    if conversation.role == "caregiver":
        caregiver = work.first(select(Caregiver).filter_by(conversation_id=conversation.id))
    return Recipient(work.get(Patient, conversation.patient_id), conversation, caregiver)


def recipients_of(work: Work, patient: Patient) -> list[Recipient]:
    """Return the patient, then each caregiver who has joined or is on file."""
    found = [recipient_of(work, each) for each in people.respondents_of(work, patient)]
    joined = {each.caregiver.id for each in found if each.caregiver}
    found += [
        Recipient(patient, None, each)
        for each in caregivers_of(work, patient)
        if each.id not in joined
    ]
    own = [each for each in found if each.role == "patient"] or [Recipient(patient)]
    return own + [each for each in found if each.role != "patient"]


def prompted(work: Work, prompt: Prompt) -> Recipient:
    """Return the patient or caregiver to whom a prompt was sent."""
    if prompt.conversation_id:
        return recipient_of(work, work.get(Conversation, prompt.conversation_id))
    caregiver = work.get(Caregiver, prompt.caregiver_id) if prompt.caregiver_id else None
    return Recipient(work.get(Patient, prompt.patient_id), None, caregiver)


def all_routes(work: Work, to: Recipient, *, is_first_contact: bool = True) -> list[AnyAddress]:
    """Return someone's routes in order, whether or not they work.

    Unless a clinician has chosen: a chat, other linked accounts, then the details on file.
    The patient's notification address comes last, and serves only their first contact. It may be a
    group's, so it is never sent an invitation.
    """
    person = work.get(Person, to.conversation.person_id) if to.conversation else None
    linked = person.addresses if person else []
    channels = work.clinic.channels
    found: list[AnyAddress] = []
    found += sorted(linked, key=lambda each: not channels[each.channel].has_buttons)
    found += addresses.from_details(work, to.details, person.id if person else None)
    url = to.patient.notify_url
    if person and url and is_first_contact:
        is_known = any(each.identifier == url for each in found)
        found += [] if is_known else [addresses.notify_address(person.id, url)]
    places = {name: place for place, name in enumerate(to.chosen("first"))}
    return sorted(found, key=lambda each: places.get(each.channel, len(places)))


def open_routes(work: Work, to: Recipient, *, is_first_contact: bool = True) -> list[AnyAddress]:
    """Return someone's routes that work and are not turned off, in order."""
    found = all_routes(work, to, is_first_contact=is_first_contact)
    return [each for each in found if addresses.reaches(work, each) and not is_off(work, to, each)]


def is_off(work: Work, to: Recipient, route: AnyAddress) -> bool:
    """Return whether a route is turned off for this person, or its address for everyone."""
    if route.channel in to.chosen("off"):
        return True
    if work.clinic.channels[route.channel].has_buttons:  # a messenger has its own way to stop
        return False
    return stopped_addresses.cause_of(work, stopped_addresses.key_of(route.identifier)) is not None


def route_in(work: Work, to: Recipient, channel: str) -> AnyAddress:
    """Return someone's route in a channel, or refuse if they have none there."""
    for route in all_routes(work, to):
        if route.channel == channel:
            return route
    raise RefusedError(_NOT_THEIRS)


def prompts_to(work: Work, to: Recipient, *conditions: Condition) -> list[Prompt]:
    """Return the prompts sent to someone, oldest first."""
    query = select(Prompt).where(Prompt.patient_id == to.patient.id)
    if to.conversation:
        query = query.where(Prompt.conversation_id == to.conversation.id)
    else:
        whose = Prompt.caregiver_id == (to.caregiver.id if to.caregiver else None)
        query = query.where(col(Prompt.conversation_id).is_(None), whose)
    return work.all(query.where(*conditions).order_by(col(Prompt.id)))


def unopened(work: Work, to: Recipient, news: str) -> dict[str, Prompt]:
    """Return each channel's latest prompt of this news since the recipient was last active."""
    since = [Prompt.at >= to.conversation.active_at] if to.conversation else []
    return {each.channel: each for each in prompts_to(work, to, Prompt.news == news, *since)}


def next_route(work: Work, found: list[AnyAddress], tried: dict[str, Prompt]) -> AnyAddress | None:
    """Return the route for the next prompt, or None if `found` is empty.

    A route whose prompt is under four hours old and has not failed is kept to. Otherwise it is the
    first not yet tried, or else the one that was tried longest ago.
    """

    def turn(route: AnyAddress) -> int:
        """Rank a route: one just tried and yet to be opened, then the untried, then the oldest."""
        if (prompt := tried.get(route.channel)) is None:
            return 0
        is_fresh = not prompt.has_failed and work.now - prompt.at < _TIME_TO_OPEN
        return -1 if is_fresh else prompt.id

    return min(found, key=turn, default=None)


def record(work: Work, to: Recipient, route: AnyAddress, news: str) -> Prompt:
    """Store and return a prompt, which notes that this news goes to someone by this route."""
    return work.add(
        Prompt(
            patient_id=to.patient.id,
            conversation_id=to.conversation.id if to.conversation else None,
            caregiver_id=to.caregiver.id if to.caregiver and not to.conversation else None,
            channel=route.channel,
            news=news,
            at=work.now,
        )
    )


def count_route(work: Work, to: Recipient, channel: str) -> None:
    """Note this channel as the latest route on each open request that the recipient may answer.

    The figures of completion count requests by their routes.
    """
    requests = select(Assignment).where(
        Assignment.patient_id == to.patient.id, Assignment.status == "open"
    )
    for request in work.all(requests):
        if request.role in (None, to.role):
            earlier = [each for each in (request.routes or "").split() if each != channel]
            request.routes = " ".join([*earlier, channel])


def choose(work: Work, to: Recipient, channel: str, choice: str) -> None:
    """Store and audit a choice to try someone's route "first", or to turn it "off" or "on".

    Off and on apply to the address in every record that has it. A choice that does not suit the
    channel is refused.
    """
    route = route_in(work, to, channel)
    key = stopped_addresses.key_of(route.identifier)
    if choice == "off" and work.clinic.channels[channel].contact_field:
        stopped_addresses.stop(work, key, "do_not_use")
    elif choice == "on" and not work.clinic.channels[channel].has_buttons:
        stopped_addresses.lift(work, key)
    elif choice != "first":
        raise RefusedError(_NOT_THEIRS)
    chosen = {kind: [e for e in to.chosen(kind) if e != channel] for kind in ("first", "off")}
    if choice in chosen:
        chosen[choice].insert(0, channel)
    to.chooser.route_choices = chosen
    work.audit("choose_route", to.patient)
