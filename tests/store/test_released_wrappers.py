"""The released wrappers, and `Work`, read and write as a plain session does."""

import datetime as dt

import pytest
from bot.store.prepared.queries import Prepared
from sqlalchemy import bindparam, text
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm.exc import StaleDataError
from sqlmodel import Session, SQLModel, col, delete, select, update

from bot.store.people import Conversation, Patient, Person
from bot.store.queues import Fact, Inbox
from bot.store.records import Answer
from tests.ward import Ward


def columns_of(row):
    return {name: repr(getattr(row, name)) for name in row.__table__.columns.keys()}  # noqa: SIM118


def test_every_table_is_read_as_the_session_reads_it(ward, patient):
    ward.assign("P1", "phq9")
    patient.answer(*"111111111").type("我不想活了 😢 “quoted”")
    filled = 0
    for table in (mapper.class_ for mapper in SQLModel._sa_registry.mappers):
        query = select(table).order_by(*table.__table__.primary_key)
        with (
            ward.work() as work,
            Session(ward.clinic.engine.execution_options(read_only=True)) as plain,
        ):
            theirs = list(map(columns_of, plain.exec(query)))
            assert list(map(columns_of, ours := work.all(Prepared(query)))) == theirs
            assert list(map(id, work.all(query))) == list(map(id, ours))
            assert not work.session.dirty
        filled += bool(theirs)
    assert filled >= 15


@pytest.mark.parametrize("wanted", [[], ["phq9_2"], ["phq9_3", "phq9_1", "'; --"]])
def test_a_list_can_be_a_parameter(ward, patient, wanted):
    ward.assign("P1", "phq9")
    patient.answer(*"012")
    among = col(Answer.question).in_(bindparam("wanted")), col(Answer.at) <= bindparam("now")
    query = select(Answer.question, Answer.at).where(*among).order_by(Answer.id)
    with ward.work() as work:
        found = work.all(Prepared(query), wanted=wanted, now=work.now)
        assert found == list(map(tuple, work.all(query, wanted=wanted, now=work.now)))
    assert [key for key, _at in found] == sorted(key for key in wanted if "phq9" in key)


def test_a_row_in_hand_keeps_its_values_unless_it_is_read_afresh(ward, patient):
    with ward.work() as work:
        [row] = work.all(Prepared(select(Patient)))
        work.session.connection().execute(update(Patient).values(name="Other"))
        assert work.all(Prepared(select(Patient)))[0].name == "Test Patient"
        assert work.all(Prepared(select(Patient), is_afresh=True))[0] is row
        assert (row.name, bool(work.session.dirty)) == ("Other", False)


def test_only_the_changed_columns_are_saved(ward, patient):
    at = dt.datetime(2026, 4, 1, 8, tzinfo=dt.timezone(dt.timedelta(hours=8)))
    with ward.work() as work:
        [row] = work.all(Prepared(select(Conversation)))
        work.session.connection().execute(update(Conversation).values(phase="paused"))
        row.report_at, row.state, row.phase = at, {"字": [1, None]}, row.phase
        work.session.flush()
        row.bedside = True
    [row] = ward.rows(Conversation)
    assert (row.report_at, row.state, row.phase, row.bedside) == (
        at,
        {"字": [1, None]},
        "paused",
        True,
    )


def test_what_follows_from_a_change_still_follows(ward, patient):
    with ward.work() as work:
        work.first(select(Patient)).name = "李示例"
    with ward.work() as work:
        work.get(Person, work.first(select(Conversation)).person_id).addresses = []
    assert "li" in ward.rows(Patient)[0].search_key
    assert "invitation only" in patient.type("hello").texts[-1]


def test_a_change_to_a_row_that_has_gone_is_an_error(ward, patient):
    def change():
        with ward.work() as work:
            row = work.first(select(Conversation))
            work.session.connection().execute(delete(Conversation))
            row.phase = "paused"

    with pytest.raises(StaleDataError):
        change()
    assert [each.phase for each in ward.rows(Conversation)] == ["done"]


def test_an_added_row_gets_its_defaults_and_an_error_quotes_no_value(ward):
    with ward.work() as work:
        work.append(Inbox, update_id=1, payload="", received_at=work.now, not_before=work.now)
        work.append(Fact, name="taken", value="")
    assert [(each.status, each.attempts, each.chat_id) for each in ward.rows(Inbox)] == [
        ("queued", 0, None)
    ]
    with pytest.raises(IntegrityError) as raised, ward.work() as work:
        work.append(Fact, name="taken", value="a patient's words")
    assert "patient's words" not in str(raised.value)


def test_a_connection_that_the_server_has_closed_is_replaced_unnoticed(postgres_url):
    ward, other = Ward(postgres_url), Ward(postgres_url)
    with ward.work() as work:
        work.append(Fact, name="before", value="")
        pid = work.session.scalar(text("SELECT pg_backend_pid()"))
    with other.work() as work:
        assert work.session.scalar(text(f"SELECT pg_terminate_backend({pid}, 5000)"))
    with ward.work() as work:
        work.append(Fact, name="after", value="")
        assert work.find(Fact, "before")
    ward.close()
    other.close()


def test_a_new_row_is_stored_as_the_session_would_store_it_and_can_then_be_changed(ward, patient):
    [known] = ward.rows(Conversation)
    with ward.work() as work:
        rows = [Conversation(**known.model_dump(exclude={"id"})) for _each in range(2)]
        work.add(rows[0])
        work.session.add(rows[1])
        work.session.flush()
        assert work.get(Conversation, rows[0].id) is rows[0]
        for row in rows:
            row.phase = "paused"
        stored = work.session.connection().exec_driver_sql("SELECT * FROM conversation ORDER BY id")
        _first, ours, theirs = stored.all()
    assert (ours[0] + 1, *ours[1:]) == tuple(theirs)
    assert [each.phase for each in ward.rows(Conversation)] == ["done", "paused", "paused"]


def test_a_default_that_must_be_worked_out_is_worked_out(ward, patient):
    [known] = ward.rows(Patient)
    with ward.work() as work:
        work.append(Patient, **known.model_dump(exclude={"id"}) | {"code": "P2", "name": "李示例"})
    assert "li" in ward.rows(Patient)[1].search_key
