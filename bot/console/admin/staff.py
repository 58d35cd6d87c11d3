"""An administrator's pages: colleagues, the audit trail and erasure."""

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.visit import Id, Place, Visit
from bot.clinic import people
from bot.clinic.accounts import erasure_preview, passwords, second_factor, staff
from bot.clinic.attention.staff_changes import can_open_alerts
from bot.console.handing_over import handed_over
from bot.language import N_
from bot.store.people import Clinician

router = APIRouter(prefix="/console")

# An action that is not named here is shown as it is stored.
ACTIONS = {
    "acknowledge_alert": N_("Acknowledged an alert"),
    "add_clinician": N_("Added a colleague"),
    "add_observer": N_("Added an observer"),
    "make_observer": N_("Made a colleague an observer"),
    "end_observer": N_("Made an observer a clinician"),
    "add_note": N_("Added a note"),
    "assess": N_("Began an assessment"),
    "assign": N_("Asked for answers"),
    "backup": N_("Made a backup"),
    "bedside": N_("Lent their device for answers"),
    "cancel": N_("Cancelled questions"),
    "cancel_invitations": N_("Cancelled unused invitations"),
    "close_alert": N_("Closed an alert"),
    "deactivate_clinician": N_("Deactivated a colleague"),
    "discharge": N_("Discharged a patient"),
    "edit_clinician": N_("Edited a clinician"),
    "edit_patient": N_("Edited a patient"),
    "enrol": N_("Enrolled a patient"),
    "enter_answers": N_("Entered answers"),
    "enter_signed_out": N_("Entered an urgent answer after their session had lapsed"),
    "mark_in_error": N_("Marked a result as entered in error"),
    "merge": N_("Merged two records"),
    "move_result_away": N_("Moved a result to another patient"),
    "move_result_here": N_("Moved a result from another patient"),
    "restore_result": N_("Restored a result"),
    "erase": N_("Erased a patient"),
    "preview_erasure": N_("Looked up a patient to erase"),
    "publish_consent": N_("Published a version of the consent text"),
    "export": N_("Exported data"),
    "export_outcomes": N_("Downloaded outcomes"),
    "view_outcomes": N_("Viewed outcomes"),
    "view_outcome_patients": N_("Viewed the patients behind an outcome"),
    "export_pdf": N_("Downloaded a PDF"),
    "export_wording": N_("Exported wording"),
    "hand_over": N_("Handed a patient over"),
    "handle_message": N_("Marked a message as handled"),
    "import_forms": N_("Imported paper forms"),
    "import_wording": N_("Imported wording"),
    "invite": N_("Made an invitation"),
    "test_routes": N_("Sent a test notification"),
    "invite_wechat": N_("Made a link for their WeChat"),
    "link_wechat": N_("Linked WeChat"),
    "unlink_wechat": N_("Unlinked WeChat"),
    "agree_to_reminders": N_("Agreed to reminders"),
    "decline_reminders": N_("Declined reminders"),
    "link_telegram": N_("Made a link for their Telegram"),
    "list_patients": N_("Listed patients"),
    "log_call": N_("Logged a call"),
    "mark_seen": N_("Marked results as seen"),
    "own_data": N_("A copy of own data was taken"),
    "sign_in_by_link": N_("A browser was signed in by a link"),
    "wrong_birth_date": N_("Too many wrong dates of birth were given"),
    "not_for_me": N_("Someone said that a link was not for them"),
    "close_link_request": N_("Dealt with a request for a link"),
    "pass_on": N_("Passed a reminder on"),
    "mark_sent": N_("Marked a reminder as sent"),
    "choose_route": N_("Changed how someone is reached"),
    "reactivate_clinician": N_("Reactivated a colleague"),
    "read_for_escalated_alert": N_("Read a record because of an escalated alert"),
    "add_stay": N_("Added a stay in hospital"),
    "correct_stay": N_("Corrected a stay in hospital"),
    "remove_stay": N_("Removed a stay in hospital"),
    "set_field_values": N_("Changed a patient’s fields"),
    "add_questionnaire": N_("Began a questionnaire of the clinic’s own"),
    "edit_questionnaire": N_("Changed a questionnaire’s draft"),
    "discard_questionnaire_changes": N_("Discarded the changes to a questionnaire"),
    "try_questionnaire": N_("Tried a questionnaire’s draft"),
    "publish_questionnaire": N_("Published a questionnaire"),
    "delete_questionnaire": N_("Deleted a questionnaire"),
    "export_questionnaire": N_("Downloaded a questionnaire"),
    "import_questionnaire": N_("Uploaded a questionnaire"),
    "add_field": N_("Added a field"),
    "rename_field": N_("Renamed a field"),
    "mark_field_safe": N_("Marked a field as safe for de-identified exports"),
    "mark_field_unsafe": N_("Marked a field as not safe for de-identified exports"),
    "delete_field": N_("Deleted a field"),
    "readmit": N_("Undid a discharge"),
    "record_death": N_("Recorded a death"),
    "undo_death": N_("Undid the record of a death"),
    "reset_password": N_("Made a password link"),
    "reset_wording": N_("Reset wording"),
    "restore": N_("Restored a backup"),
    "reply": N_("Wrote a message"),
    "revoke": N_("Ended someone’s access"),
    "schedule": N_("Made a schedule"),
    "set_password": N_("Set their password"),
    "set_preferences": N_("Changed their settings"),
    "go_away": N_("Arranged cover"),
    "come_back": N_("Ended a cover"),
    "set_clinic_settings": N_("Changed the clinic’s settings"),
    "set_thresholds": N_("Changed the thresholds of change"),
    "save_plan": N_("Saved a plan"),
    "remove_plan": N_("Removed a plan from the choices"),
    "restore_plan": N_("Put a plan back among the choices"),
    "set_default_plan": N_("Chose the plan for new patients"),
    "move_to_plan": N_("Moved patients to a plan’s new version"),
    "review_result": N_("Marked a result as reviewed"),
    "set_checklist": N_("Changed the checklist for alerts"),
    "share": N_("Shared a patient"),
    "sign_in": N_("Signed in"),
    "unshare": N_("Stopped sharing a patient"),
    "view_alert": N_("Viewed an alert"),
    "view_assessment": N_("Viewed their assessment"),
    "view_audit": N_("Read the audit trail"),
    "view_chart": N_("Viewed a chart"),
    "download_recording": N_("Downloaded a voice message"),
    "play_recording": N_("Played a voice message"),
    "view_message": N_("Viewed a message"),
    "view_patient": N_("Viewed a patient"),
    "view_result": N_("Viewed a result"),
    "view_today": N_("Viewed the first page"),
    "withdraw_consent": N_("Consent was withdrawn"),
    "set_second_factor": N_("Set up two-step sign-in"),
    "reset_second_factor": N_("Removed two-step sign-in"),
    "require_second_factor": N_("Changed whether two-step sign-in is required"),
    "renew_recovery_codes": N_("Made new recovery codes"),
    "use_recovery_code": N_("A recovery code was used"),
    "retry": N_("Tried a failed message again"),
    "wrong_code": N_("A wrong code was given"),
    "wrong_password": N_("A wrong password was given"),
}


def _link_page(visit: Visit, colleague: Clinician, link: str) -> Response:
    """Show the link with which a colleague sets their password."""
    hours = passwords.LINK_HOURS
    return visit.page("console/password_link", colleague=colleague, link=link, hours=hours)


@router.get("/staff")
def staff_page(visit: Console) -> Response:
    """Show an administrator every clinician, with who can be reached and has two-step sign-in."""
    with visit.work(read_only=True) as work:
        everyone = staff.everyone(work)
        holders = second_factor.holders(work)
        is_required = second_factor.is_required(work)
    return visit.page(
        "console/staff", everyone=everyone, with_two_step=holders, is_two_step_required=is_required
    )


@router.post("/staff")
def add_colleague(visit: Console) -> Response:
    """Add a colleague and show their password link, or show the staff page with the refusal."""
    handle = visit.text("handle")
    name = visit.text("name")
    is_admin = bool(visit.text("is_admin"))
    is_observer = bool(visit.text("is_observer"))
    with visit.change() as work:
        colleague, link = staff.add_colleague(
            work, handle, name, visit.language(), is_admin=is_admin, is_observer=is_observer
        )
        return _link_page(visit, colleague, link)
    return staff_page(visit)


@router.get("/staff/{clinician_id}")
def colleague_page(visit: Console, clinician_id: Id) -> Response:
    """Show an administrator the page for editing or deactivating one colleague."""
    with visit.work(read_only=True) as work:
        colleague = staff.colleague_numbered(work, clinician_id)
        others = [each for each in staff.active_clinicians(work) if each is not colleague]
        caseload = staff.caseload(work, colleague)
        not_signed_in = [each.title for each in others if not can_open_alerts(work, each)]
        covered = [
            work.get(Clinician, each).title for each in people.acting_for(work, colleague)[1:]
        ]
        has_two_step = second_factor.factor_of(work, colleague) is not None
    return visit.page(
        "console/colleague",
        colleague=colleague,
        others=others,
        caseload=caseload,
        not_signed_in=not_signed_in,
        covered=covered,
        has_two_step=has_two_step,
    )


@router.post("/staff/{clinician_id}")
def edit_colleague(visit: Console, clinician_id: Id) -> Response:
    """Save a colleague's name and role, or show their page with the refusal."""
    name = visit.text("name")
    is_admin = bool(visit.text("is_admin"))
    # A form from before there were observers must not make one a clinician.
    is_observer = any(visit.texts("is_observer")) if "is_observer" in visit.form else None
    with visit.change() as work:
        colleague = staff.colleague_numbered(work, clinician_id)
        staff.edit_colleague(work, colleague, name, is_admin=is_admin, is_observer=is_observer)
        return visit.done(work, "/console/staff", N_("Saved."))
    return colleague_page(visit, clinician_id)


@router.post("/staff/{clinician_id}/reset")
def reset_password(visit: Console, clinician_id: Id) -> Response:
    """Make a link with which a colleague sets a new password, and show it."""
    with visit.work() as work:
        colleague = staff.colleague_numbered(work, clinician_id)
        return _link_page(visit, colleague, staff.reset_password(work, colleague))


@router.post("/staff/{clinician_id}/deactivate")
def deactivate(visit: Console, clinician_id: Id) -> Response:
    """End a colleague's access, and hand their patients to the chosen successor."""
    with visit.change() as work:
        colleague = staff.colleague_numbered(work, clinician_id)
        handle = visit.text("successor")
        successor = people.clinician_called(work, handle) if handle else None
        staff.deactivate(work, colleague, successor)
        notice = visit.words(N_("Their access has ended."))
        return handed_over(visit, work, "/console/staff", notice, successor)
    return colleague_page(visit, clinician_id)


@router.post("/staff/{clinician_id}/reactivate")
def reactivate(visit: Console, clinician_id: Id) -> Response:
    """Restore a colleague's access, and show the link that sets their password."""
    with visit.work() as work:
        colleague = staff.colleague_numbered(work, clinician_id)
        return _link_page(visit, colleague, staff.reactivate(work, colleague))


@router.get("/audit")
def audit_page(
    visit: Console, actor: str = "", patient: str = "", before: Place = None
) -> Response:
    """Show a page of the audit trail, filtered by clinician or patient, and audit the viewing."""
    with visit.work(read_only=True) as work:
        entries = staff.audit_trail(work, actor=actor, patient_code=patient, before=before)
        total = staff.count_audit_entries(work, actor=actor, patient_code=patient, before=before)
        everyone = [colleague for colleague, _is_reachable in staff.everyone(work)]
    visit.audit("view_audit")
    return visit.page(
        "console/audit",
        entries=entries,
        total=total,
        everyone=everyone,
        filters={"actor": actor, "patient": patient},
        most=staff.AUDIT_PAGE,
        actions=ACTIONS,
    )


@router.get("/erase")
def erase_page(visit: Console) -> Response:
    """Show an administrator the form that finds a patient to erase."""
    with visit.work(read_only=True) as work:
        people.require_administrator(work)
    return visit.page("console/erase", whom=None)


@router.post("/erase")
def erase(visit: Console) -> Response:
    """Show whom an ID would erase or, if the ID was typed twice, erase them."""
    code = visit.text("code")
    if "code_again" in visit.form:
        again = visit.text("code_again")
        with visit.change() as work:
            if "patient" in visit.form:
                shown = visit.number("patient")
                erasure_preview.erase_previewed(work, code, again, shown, visit.number("alert"))
            else:  # the released form, which showed no one
                staff.erase_confirmed(work, code, again)
            return visit.done(work, "/console/erase", N_("The patient is erased."))
    with visit.change() as work:
        return visit.page("console/erase", whom=erasure_preview.preview(work, code))
    return erase_page(visit)
