"""Every route, and a clinic with something behind each. A new route must be added here."""

from fastapi.routing import iter_route_contexts

from bot.clinic import people
from bot.clinic.accounts import passwords
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.follow_up import assignments, schedules
from bot.clinic.interviews import voice_messages
from bot.clinic.questionnaires import editing
from bot.clinic.questionnaires.drafts import Pair
from bot.clinic.questionnaires.stored import questionnaire_called
from bot.conversation.events import Voice
from bot.instruments.loader import Library
from bot.spreadsheets.upload import Upload
from bot.store.people import Clinician, Conversation
from bot.store.records import Alert, Assignment, Interview, Note, Sitting
from tests.ward import Ward

# Who may use a route.
ANYONE, RESPONDENT, CLINICIAN, OWN, ADMIN = "anyone", "respondent", "clinician", "own", "admin"
PATIENT = "/console/patients/{patient_id}"
COLLEAGUE = "/console/staff/{clinician_id}"
ROUTES = {
    "GET /": ANYONE,
    "GET /join/{code}": ANYONE,
    "POST /join/{code}": ANYONE,
    "GET /console/sign-in": ANYONE,
    "POST /console/sign-in": ANYONE,
    "GET /console/code": ANYONE,
    "POST /console/code": ANYONE,
    "GET /console/setup/{code}": ANYONE,
    "POST /console/setup/{code}": ANYONE,
    "GET /console/password/{code}": ANYONE,
    "POST /console/password/{code}": ANYONE,
    "GET /chat": RESPONDENT,
    "GET /chat/{conversation_id}": RESPONDENT,
    "POST /chat/{conversation_id}": RESPONDENT,
    "POST /chat/{conversation_id}/voice": RESPONDENT,
    "GET /chat/{conversation_id}/data": RESPONDENT,
    "GET /chat/{conversation_id}/calendar": RESPONDENT,
    "GET /chat/{conversation_id}/replies": RESPONDENT,
    "GET /console": CLINICIAN,
    "GET /console/refresh": CLINICIAN,
    "POST /console/in-use": CLINICIAN,
    "GET /console/lists/{name}": CLINICIAN,
    "POST /console/seen": CLINICIAN,
    "GET /console/patients": CLINICIAN,
    "POST /console/selection": CLINICIAN,
    "POST /console/selection/keep": CLINICIAN,
    "POST /console/selection/cards": CLINICIAN,
    "POST /console/selection/assign": CLINICIAN,
    "POST /console/selection/send-invitations": CLINICIAN,
    "POST /console/selection/protocol": CLINICIAN,
    "POST /console/selection/colleague": CLINICIAN,
    "GET /console/patients/new": CLINICIAN,
    "POST /console/patients/new": CLINICIAN,
    "GET /console/settings": CLINICIAN,
    "POST /console/settings": CLINICIAN,
    "POST /console/settings/away": CLINICIAN,
    "POST /console/settings/test": CLINICIAN,
    "POST /console/settings/telegram": CLINICIAN,
    "POST /console/settings/password": CLINICIAN,
    "GET /console/settings/two-step": CLINICIAN,
    "POST /console/settings/two-step": CLINICIAN,
    "POST /console/settings/two-step/change": CLINICIAN,
    "GET /console/overview": CLINICIAN,
    "GET /console/outcomes": CLINICIAN,
    "GET /console/outcomes/workbook": CLINICIAN,
    "GET /console/outcomes/pdf": CLINICIAN,
    "GET /console/outcomes/patients": CLINICIAN,
    "GET /console/export": CLINICIAN,
    "POST /console/export": CLINICIAN,
    "GET /console/import/{kind}": CLINICIAN,
    "POST /console/import/{kind}": CLINICIAN,
    "POST /console/practice": CLINICIAN,
    "GET /console/bedside": CLINICIAN,
    "POST /console/bedside": CLINICIAN,
    f"GET {PATIENT}": OWN,
    f"GET {PATIENT}/assign": OWN,
    f"POST {PATIENT}/assign": OWN,
    f"POST {PATIENT}/protocol": OWN,
    f"POST {PATIENT}/cancel": OWN,
    f"POST {PATIENT}/link-given": OWN,
    f"POST {PATIENT}/pass-on": OWN,
    f"POST {PATIENT}/route": OWN,
    f"POST {PATIENT}/send-invitation": OWN,
    f"POST {PATIENT}/mark-sent": OWN,
    f"POST {PATIENT}/remove-practice": OWN,
    f"GET {PATIENT}/trend/{{flow}}/{{score}}": OWN,
    f"GET {PATIENT}/profile/{{flow}}/{{series}}": OWN,
    f"GET {PATIENT}/pdf": OWN,
    f"POST {PATIENT}/invite": OWN,
    f"POST {PATIENT}/revoke": OWN,
    f"GET {PATIENT}/edit": OWN,
    f"POST {PATIENT}/edit": OWN,
    f"POST {PATIENT}/share": OWN,
    f"POST {PATIENT}/unshare": OWN,
    f"POST {PATIENT}/hand-over": OWN,
    f"POST {PATIENT}/discharge": OWN,
    f"POST {PATIENT}/readmit": OWN,
    f"POST {PATIENT}/assess": OWN,
    f"GET {PATIENT}/assessment": OWN,
    f"POST {PATIENT}/assessment": OWN,
    f"POST {PATIENT}/bedside": OWN,
    f"GET {PATIENT}/enter": OWN,
    f"POST {PATIENT}/enter": OWN,
    f"POST {PATIENT}/no-answer": OWN,
    f"GET {PATIENT}/stays": OWN,
    f"POST {PATIENT}/stays": OWN,
    f"POST {PATIENT}/remove-stay": OWN,
    f"POST {PATIENT}/fields": OWN,
    f"GET {PATIENT}/merge": OWN,
    f"POST {PATIENT}/merge": OWN,
    f"POST {PATIENT}/remove-merged-detail": OWN,
    f"POST {PATIENT}/undelivered-reply": OWN,
    "POST /console/sittings/{sitting_id}/error": OWN,
    "POST /console/sittings/{sitting_id}/restore": OWN,
    "GET /console/interviews/{interview_id}": OWN,
    "POST /console/interviews/{interview_id}/reviewed": OWN,
    "POST /console/interviews/{interview_id}/move": OWN,
    "GET /console/alerts/{alert_id}": OWN,
    "POST /console/alerts/{alert_id}/acknowledge": OWN,
    "POST /console/alerts/{alert_id}/close": OWN,
    "POST /console/alerts/{alert_id}/reply": OWN,
    f"POST {PATIENT}/reply": OWN,
    f"POST {PATIENT}/log": OWN,
    "GET /console/messages/{note_id}": OWN,
    "GET /console/messages/{note_id}/audio": OWN,
    "GET /console/messages/{note_id}/audio/download": OWN,
    "POST /console/messages/{note_id}/reply": OWN,
    "POST /console/messages/{note_id}/handled": OWN,
    "GET /console/questionnaires": ADMIN,
    "POST /console/questionnaires": ADMIN,
    "POST /console/questionnaires/import": ADMIN,
    "GET /console/questionnaires/{own}": ADMIN,
    "POST /console/questionnaires/{own}": ADMIN,
    "GET /console/questionnaires/{own}/details": ADMIN,
    "POST /console/questionnaires/{own}/details": ADMIN,
    "GET /console/questionnaires/{own}/questions/{question}": ADMIN,
    "POST /console/questionnaires/{own}/questions/{question}": ADMIN,
    "POST /console/questionnaires/{own}/try": ADMIN,
    "POST /console/questionnaires/{own}/publish": ADMIN,
    "POST /console/questionnaires/{own}/delete": ADMIN,
    "GET /console/questionnaires/{own}/yaml": ADMIN,
    "GET /console/fields": ADMIN,
    "POST /console/fields": ADMIN,
    "POST /console/fields/delete": ADMIN,
    "GET /console/clinic": ADMIN,
    "POST /console/clinic": ADMIN,
    "POST /console/clinic/check": ADMIN,
    "GET /console/plans": ADMIN,
    "GET /console/plans/edit": ADMIN,
    "POST /console/plans/edit": ADMIN,
    "POST /console/plans/default": ADMIN,
    "POST /console/plans/remove": ADMIN,
    "POST /console/plans/move": ADMIN,
    "GET /console/thresholds": ADMIN,
    "POST /console/thresholds": ADMIN,
    "GET /console/checklist": ADMIN,
    "POST /console/checklist": ADMIN,
    "GET /console/staff": ADMIN,
    "POST /console/staff": ADMIN,
    f"GET {COLLEAGUE}": ADMIN,
    f"POST {COLLEAGUE}": ADMIN,
    f"POST {COLLEAGUE}/reset": ADMIN,
    f"POST {COLLEAGUE}/deactivate": ADMIN,
    f"POST {COLLEAGUE}/reactivate": ADMIN,
    f"POST {COLLEAGUE}/reset-two-step": ADMIN,
    "POST /console/two-step": ADMIN,
    "GET /console/audit": ADMIN,
    "GET /console/wording": ADMIN,
    "POST /console/wording": ADMIN,
    "GET /console/wording/{flow}": ADMIN,
    "POST /console/wording/{flow}/reset": ADMIN,
    "GET /console/consent": ADMIN,
    "POST /console/consent": ADMIN,
    "GET /console/erase": ADMIN,
    "POST /console/erase": ADMIN,
    # These change the walker's own session, so they come last.
    "GET /console/unlock": CLINICIAN,
    "POST /console/unlock": CLINICIAN,
    "POST /console/sign-out": CLINICIAN,
}
_ICF30 = Library().instrument("icf30")
_FILES = (
    "/audio",
    "/calendar",
    "/replies",
    "/trend/",
    "/profile/",
    "/pdf",
    "/workbook",
    "/yaml",
    "/wording/",
)

NAME = "Secret<img src=x>name"
WORDS = "Secret<script>words</script>"


def routes_of(app):
    return {
        f"{method} {route.path}"
        for route in iter_route_contexts(app.routes)
        for method in route.methods or ()
        if method != "HEAD"
    }


def icf30_forms(code, qualifiers):
    """A table of paper forms, each with one qualifier throughout."""
    items = [item.id for item in _ICF30.scored_items]
    rows = [["patient", "date", *items]]
    rows += [[code, day, *[str(value)] * len(items)] for day, value in qualifiers.items()]
    return "\n".join(map(",".join, rows)).encode()


class Site:
    """`doctor`, an administrator, has a patient with results, an alert, a note and a schedule.

    Everything that is the patient's holds the word "secret".
    """

    def __init__(self, ward: Ward, browser):
        self.doctor = ward.clinician("doctor", is_admin=True)
        ward.add_clinician("other")
        ward.add_clinician("chief", is_admin=True)
        patient = ward.enrol("SECRET-1", name=NAME)
        ward.assign("SECRET-1", "pain")
        self.phone = browser.another().join("SECRET-1")
        self.phone.tap("I am the patient", 3, "Back", 8)
        self.phone.type(WORDS)
        self.phone.tap("Send")
        self.phone.type(f"{WORDS} I want to kill myself")
        forms = icf30_forms("SECRET-1", {"2026-01-09": 3, "2026-02-09": 1})
        import_forms(ward.clinic, None, "icf30", Upload("forms.csv", forms))
        with ward.work() as work:
            work.actor = people.clinician_called(work, "doctor")
            schedule = schedules.repeat(work, patient, ["sleep"], "1w")
            assignments.assess(work, patient, ["barthel"], "web")
            self.setup_link = passwords.password_link(work, None)
            self.password_link = passwords.password_link(work, work.actor)
            voice_messages.keep(work, ward.rows(Note)[0], Voice(b"OggS secret"), "web")
        with ward.work() as work:
            own = editing.create(work, Pair(en="Home readings"), "both")
            editing.add_starter(work, questionnaire_called(work, own), "blood_pressure")
        self.ids = {
            "code": "0" * 24,
            "kind": "forms",
            "own": own,
            "question": "new-choice",
            "name": "alerts",
            "flow": "icf30",
            "score": _ICF30.headline.id,
            "series": "clinician",
            "patient_id": patient.id,
            "conversation_id": ward.rows(Conversation)[0].id,
            "interview_id": ward.rows(Interview)[0].id,
            "sitting_id": ward.rows(Sitting)[0].id,
            "alert_id": ward.rows(Alert)[-1].id,
            "note_id": ward.rows(Note)[0].id,
            "clinician_id": ward.rows(Clinician)[0].id,
        }
        # Enough for any of the forms to do harm, if it were let through.
        self.fields = {
            **dict.fromkeys(("colleague", "successor"), "other"),
            **dict.fromkeys(("code", "handle", "name", "note", "text"), "x"),
            **dict.fromkeys(("flow", "flows"), "icf30"),
            "selected": patient.id,
            "command": "stop",
            "format": "json",
            "protocol": "stroke",
            "home_since": "2026-03-01",
            "schedule": schedule.id,
            "conversation": self.ids["conversation_id"],
            "assignment": ward.rows(Assignment)[1].id,
            "until": 4_000_000_000_000,
        }

    def requests(self, *kinds):
        """The method and path of each route of these kinds, or of every route."""
        return [
            tuple(route.format(**self.ids).split())
            for route, kind in ROUTES.items()
            if kind in kinds or not kinds
        ]

    def pages(self, *kinds):
        """The paths that show a page, and not a picture or a download."""
        paths = [path for method, path in self.requests(*kinds) if method == "GET"]
        return [path for path in paths if not any(part in path for part in _FILES)]
