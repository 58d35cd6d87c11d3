"""Finished forms, put straight into a ward's database."""

import csv
import datetime as dt
import io

from bot.clinic import people
from bot.clinic.data.exports import Selection, begin_export
from bot.clinic.editions import keep_edition
from bot.instruments.model import Instrument
from bot.store.records import Answer, Interview, Sitting
from tests.ward import START


def numbered(flow, *values):
    return {f"{flow}_{n}": "skip" if value is None else value for n, value in enumerate(values, 1)}


def store(ward, flow, answers, code="P1", day=0, typed=None, interview=None, **sitting):
    """Gives the interview's id. The flow is an id or an instrument, and an answer is its code."""
    at = START + dt.timedelta(days=day)
    sitting = {"status": "completed", "respondent": "patient", "language": "en", **sitting}
    with ward.work() as work:
        instrument = ward.clinic.library.instrument(flow) if isinstance(flow, str) else flow
        edition = keep_edition(work, instrument)
        whose = {"patient_id": people.patient_called(work, code).id, "started_at": at}
        interview = interview or work.add(Interview(editions=[edition], ended_at=at, **whose)).id
        row = Sitting(
            interview_id=interview,
            flow=instrument.id,
            edition=edition,
            ended_at=None if sitting["status"] == "in_progress" else at,
            **whose,
            **sitting,
        )
        work.add(row)
        work.session.add_all(
            Answer(
                sitting_id=row.id,
                question=question,
                code=str(answer),
                raw=(typed or {}).get(question),
                respondent=row.respondent,
                language=row.language,
                channel="web",
                at=at,
            )
            for question, answer in answers.items()
        )
    return interview


def exported(ward, kind, language="en", actor=None, deidentify=False, **selection):
    with ward.work() as work:
        work.actor = people.clinician_called(work, actor) if actor else None
        job = begin_export(work, kind, Selection(**selection), language, deidentify=deidentify)
    file = io.BytesIO()
    job.write(file)
    return file.getvalue()


def csv_rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def own_flow(flow="mood", item="phq9_1", labels=("Low", "High"), **more):
    """A clinic's own instrument of one item, whose options count from 0."""

    def text(words):
        return {"en": words, "zh": words}

    options = [{"value": n, "label": text(label)} for n, label in enumerate(labels)]
    return Instrument.model_validate(
        {
            "id": flow,
            "version": 1,
            **dict.fromkeys(("title", "name", "intro"), text("Own")),
            "recall_days": 1,
            "minutes": 1,
            "better": "lower",
            "items": [{"id": item, "name": text("Mood"), "ask": text("Well?"), "options": options}],
            "scores": [{"id": f"{flow}_total", "name": text("Total"), "rule": "sum"}],
            **more,
        }
    )


def enrolled(ward, *codes, **more):
    ward.add_clinician()
    for code in codes or ["P1"]:
        ward.enrol(code, **more)
    return ward
