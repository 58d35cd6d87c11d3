import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text
from sqlalchemy.exc import IntegrityError

from bot.errors import RefusedError
from bot.store import coordination
from bot.store.coordination import join_peers
from bot.store.database import open_database
from bot.store.queue_order import add_updates, claim_updates
from bot.store.queues import Fact, Inbox
from bot.store.schema import metadata


def test_the_migrations_make_the_tables_that_the_code_declares(ward):
    with ward.clinic.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_a_database_from_a_newer_release_is_refused(ward, database_url):
    with ward.clinic.engine.begin() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(RefusedError, match="newer Rehabot"):
        open_database(database_url)


def test_writers_at_the_same_time_lose_no_update(ward):
    def increment(_number):
        with ward.work() as work:
            count = work.lock(Fact, "count")
            count.value = str(int(count.value) + 1)

    with ward.work() as work:
        work.add(Fact(name="count", value="0"))
    with ThreadPoolExecutor(8) as threads:
        list(threads.map(increment, range(80)))
    with ward.work() as work:
        assert work.get(Fact, "count").value == "80"


def test_an_error_quotes_no_value_and_holds_up_no_later_writer(ward):
    with pytest.raises(IntegrityError) as raised, ward.work() as work:  # noqa: PT012
        work.add(Fact(name="twice", value=""))
        work.session.expunge_all()
        work.add(Fact(name="twice", value="private words"))
    assert "private words" not in str(raised.value)
    with ward.work() as work:
        assert work.session.get(Fact, "twice") is None


def fill_inbox(ward, chats):
    times = {"received_at": ward.clock.now, "not_before": ward.clock.now, "payload": "{}"}
    with ward.work() as work:
        rows = [{"update_id": n, "chat_id": chat, **times} for n, chat in enumerate(chats)]
        add_updates(work.session, rows)


def claimed(work, most=10):
    return [row.update_id for row in claim_updates(work.session, work.now, most)]


def test_each_chat_gets_one_turn_a_round_and_an_update_is_stored_once(ward):
    for _ in range(2):
        fill_inbox(ward, [7, 7, 7, 8, 7, 9])
    assert len(ward.rows(Inbox)) == 6
    with ward.work() as work:
        assert claimed(work) == [0, 3, 5]


@pytest.mark.parametrize("database_url", ["postgres"], indirect=True)
def test_two_workers_share_the_chats_and_never_one_chat(ward, database_url):
    fill_inbox(ward, [7, 7, 8])
    with ward.work() as first, ward.work() as second:
        assert (claimed(first, 1), claimed(second)) == ([0], [2])


async def test_one_process_leads_until_it_is_gone(ward):
    engine = ward.clinic.engine
    async with join_peers(engine) as second:
        async with join_peers(engine) as first:
            assert [await each.leads() for each in (first, second, first)] == [True, False, True]
        async with asyncio.timeout(10):
            while not await second.leads():
                await second.listen(lambda _queue: None)


@pytest.mark.parametrize("database_url", ["postgres"], indirect=True)
async def test_a_commit_that_posts_is_heard_by_other_processes(ward, database_url, monkeypatch):
    heard = []
    async with join_peers(ward.clinic.engine) as peers:
        with monkeypatch.context() as other, ward.work() as work:
            other.setattr(coordination, "_THIS_PROCESS", "another")
            coordination.announce(work.session, "inbox")
        await peers.listen(heard.append)
    assert heard == ["inbox"]
