import pytest
from sqlalchemy.exc import DBAPIError
from sqlmodel import update

from bot.clinic.people import conversations_of
from bot.store.people import Conversation, Person
from bot.store.queues import Fact
from tests.ward import Ward


def test_a_repeated_read_sees_every_change_of_its_transaction(ward, patient):
    [known] = ward.rows(Conversation)
    with ward.work() as work:
        person = work.get(Person, known.person_id)
        [conversation] = conversations_of(work, person)
        with work.session.begin_nested() as savepoint:
            conversation.revoked_at = work.now
            assert conversations_of(work, person) == []
            savepoint.rollback()
        assert conversations_of(work, person) == [conversation]
        work.session.connection().execute(update(Conversation).values(revoked_at=work.now))
        assert conversations_of(work, person) == []


def test_what_another_worker_wrote_is_read_once_the_lock_is_taken(postgres_url):
    ward = Ward(postgres_url)
    ward.clinician()
    ward.join(ward.enrol("P1").code)
    [known] = ward.rows(Conversation)
    with ward.work() as work:
        person = work.get(Person, known.person_id)
        assert conversations_of(work, person)
        with ward.work() as other:
            other.get(Conversation, known.id).revoked_at = other.now
        assert conversations_of(work, work.lock(Person, person.id)) == []
    ward.close()


def test_readers_and_writers_take_turns_on_one_connection(ward):
    for name in ("first", "second"):
        with pytest.raises(DBAPIError), ward.work(read_only=True) as work:
            work.append(Fact, name=name, value="")
        with ward.work() as work:
            work.append(Fact, name=name, value="")
