"""The pages on which a person agrees to reminders, and a clinician links their WeChat."""

from typing import Any

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import FileResponse

from bot import links
from bot.channels.deadlines import in_own_threads
from bot.channels.web.access import Anyone, Console, Respondent
from bot.channels.web.qr_codes import qr_picture
from bot.channels.web.visit import Place, Visit, redirect
from bot.channels.wechat import accounts, api
from bot.channels.wechat.sign_in import own_visit
from bot.clinic.accounts import sessions
from bot.clinic.follow_up import invitations
from bot.clinic.people import clinician_of, conversations_of
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, Words
from bot.store.people import Person

router = APIRouter()

_SETTINGS = "/console/settings/wechat"
_ALERTS = accounts.ALERTS.format("{code}")


def _page(visit: Visit, name: str, status: int = 200, **context: Any) -> Response:
    """Render one of WeChat's templates, with the account's name and what it can do."""
    settings = visit.clinic.settings
    return visit.page(
        f"wechat/templates/{name}",
        status,
        account=accounts.account_name(settings),
        has_template=bool(settings.wechat_template_id),
        is_read=accounts.has_callback(settings),
        **context,
    )


@router.get("/MP_verify_{name}.txt")
def prove_host(visit: Anyone, name: str) -> Response:
    """Serve the file by which WeChat checks that the clinic owns this host."""
    file = visit.clinic.settings.wechat_verify_file
    if not (file and file.name == f"MP_verify_{name}.txt" and file.is_file()):
        raise HTTPException(404)
    return FileResponse(file)


def _openid_here(visit: Visit, work: Work, person: Person) -> str | None:
    """Return this browser's openid if it may be linked to this person, or else None.

    It also marks the WeChat visit as asked about reminders, so that it is not led there again.
    """
    known = own_visit(visit, work)
    if known is None or known.openid is None:
        return None
    known.was_asked = True
    is_whole = sessions.opens_all(work, visit.own_session(work))
    return known.openid if is_whole and accounts.may_bind(work, person, known.openid) else None


def _chat_path(work: Work, person: Person, number: int | None) -> str:
    """Return the path of the person's chat with this number, or else of their last active one."""
    own = conversations_of(work, person)
    chosen = max(own, key=lambda each: (each.id == number, each.active_at))
    return f"{links.CHAT}/{chosen.id}"


@router.get(accounts.REMINDERS)
def reminders(visit: Respondent, chat: Place = None) -> Response:
    """Show the page that asks whether reminders may come by WeChat."""
    with visit.work() as work:
        person = work.get(Person, visit.own_session(work).person_id)
        openid = _openid_here(visit, work, person)
        address = person.address_in(accounts.NAME)
        back = _chat_path(work, person, chat)
        return _page(
            visit,
            "reminders",
            address=address,
            can_bind=bool(openid) and (address is None or address.identifier != openid),
            is_clinician=clinician_of(work, person) is not None,
            back=back,
            here=f"{accounts.REMINDERS}?chat={back.rpartition('/')[2]}",
        )


def decide(visit: Respondent, chat: Place = None) -> Response:
    """Act on a choice from the reminders page, and redirect to the chat or back to that page.

    A person may agree, decline, link this browser's WeChat instead, or unlink. After agreeing or
    saying that they follow the account, WeChat is asked whether they do. Nothing changes for a
    clinician, or for a session that opens only some of the person's chats.
    """
    choice = visit.text("tap").rpartition(":")[2]
    with visit.work() as work:
        person = work.lock(Person, visit.own_session(work).person_id)
        openid = _openid_here(visit, work, person)
        address = person.address_in(accounts.NAME)
        back = _chat_path(work, person, chat)
        # A clinician's alerts are theirs to change in the console alone.
        if clinician_of(work, person) or not sessions.opens_all(work, visit.own_session(work)):
            return redirect(back)
        if openid and (choice == "move" or (address is None and choice in ("agree", "decline"))):
            address = accounts.bind(work, person, openid)
        if choice == "unlink":
            accounts.unbind(work, person)
        elif address and choice in ("agree", "decline"):
            accounts.decide_reminders(work, person, address, agrees=choice == "agree")
    here = f"{accounts.REMINDERS}?chat={back.rpartition('/')[2]}"
    if address and choice in ("agree", "followed"):
        return redirect(back if _check_following(visit, address.identifier) else here)
    return redirect(here if choice == "move" else back)


router.add_api_route(accounts.REMINDERS, in_own_threads(decide), methods=["POST"])


def _check_following(visit: Visit, openid: str) -> bool:
    """Ask WeChat whether an openid follows the account, then store and return the answer.

    No answer counts as yes.
    """
    follows = api.is_follower(visit.clinic, openid) is not False
    with visit.work() as work:
        person = accounts.user_of(work, openid)
        if person:
            accounts.set_following(work, person, follows=follows)
    return follows


def _settings_page(visit: Visit, link: str | None = None) -> Response:
    """Show a clinician's WeChat settings, with the QR code of `link` if one is given."""
    with visit.work(read_only=True) as work:
        address = work.get(Person, visit.clinician.person_id).address_in(accounts.NAME)
    return _page(visit, "settings", address=address, link=link, qr=qr_picture)


@router.get(_SETTINGS)
def own_settings(visit: Console) -> Response:
    """Show a clinician whether their WeChat is linked."""
    return _settings_page(visit)


@router.post(_SETTINGS)
def link_or_unlink(visit: Console) -> Response:
    """Unlink a clinician's WeChat, or make and audit an invitation and show it as a QR code."""
    with visit.work() as work:
        if visit.text("unlink"):
            accounts.unbind(work, work.lock(Person, visit.clinician.person_id))
            return visit.done(work, _SETTINGS, N_("Saved."))
        work.audit("invite_wechat")
        code = invitations.invite_clinician(work, visit.clinician).code
    return _settings_page(visit, work.settings.link(accounts.ALERTS.format(code)))


def _clinicians_openid(visit: Visit, work: Work, code: str) -> str:
    """Return this browser's openid, or refuse if it has none or the code is no clinician's.

    It also sets the visit's language to the clinician's.
    """
    invitation = invitations.valid_invitation(work, code)
    if invitation.role != "clinician":
        raise RefusedError(N_("That invitation is for someone else’s phone."))
    visit.words = Words(work.get(Person, invitation.person_id).language)
    known = own_visit(visit, work)
    if known is None or known.openid is None:
        raise RefusedError(N_("Please scan the code with WeChat."))
    return known.openid


@router.get(_ALERTS)
def offer_alerts(visit: Anyone, code: str) -> Response:
    """Ask a clinician who has scanned their code to confirm the link."""
    with visit.work() as work:
        _clinicians_openid(visit, work, code)
    return _page(visit, "alerts", is_linked=False)


@router.post(_ALERTS)
def take_alerts(visit: Anyone, code: str) -> Response:
    """Link this browser's WeChat to the invited clinician, and show if they follow the account.

    It opens no session: the console needs the password.
    """
    with visit.work() as work:
        openid = _clinicians_openid(visit, work, code)
        accounts.bind_clinician(work, code, openid)
    return _page(visit, "alerts", is_linked=True, follows=_check_following(visit, openid))
