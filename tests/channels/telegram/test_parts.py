"""Cutting text, keeping pace, and reaching Telegram."""

import asyncio
import html
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markupsafe import escape

from bot.channels.pace import TelegramPace
from bot.channels.telegram.client import CallError, connect
from bot.channels.telegram.text import pieces
from bot.message import bold
from bot.settings import Settings
from bot.store.queues import Priority
from tests.telegram.rules import Rates, departures, shown_text, specification
from tests.telegram.stand_in import TOKEN, StandIn

RUNS = st.tuples(st.text("a<&'\"😀好 \n", max_size=4), st.integers(1, 2500), st.booleans())


@settings(max_examples=60)
@given(st.lists(RUNS, max_size=5))
def test_any_text_is_cut_into_pieces_that_telegram_takes_and_nothing_is_lost(runs):
    markup = "".join((bold if is_bold else escape)(text * times) for text, times, is_bold in runs)
    shown = [shown_text({"text": piece, "parse_mode": "HTML"}) for piece in pieces(markup)]
    whole = html.unescape(re.sub("</?b>", "", markup))
    assert "".join("".join(shown).split()) == "".join(whole.split())


def test_a_long_summary_is_cut_between_its_paragraphs():
    first, second = "one line\n" * 300, "another line\n" * 200
    assert pieces(f"{first}\n{second}") == [f"{first}\n", second]


def send_all(pace, chats, priority, seconds):
    """Everything that the pace allows, in hundredths of a second. Too much raises an error."""
    rates, count = Rates(), 0
    for now in (tick / 100 for tick in range(seconds * 100)):
        for chat in chats:
            if pace.room(priority, now) and priority < pace.closed(now).get(chat, 9):
                pace.take(chat, now)
                rates.take(chat, now)
                count += 1
    return count


@pytest.mark.parametrize(("chats", "allowed"), [(1, 22), (40, 600)])
def test_the_pace_uses_nine_tenths_of_the_allowed_rate_and_no_more(chats, allowed):
    sent = send_all(TelegramPace(), [str(chat) for chat in range(chats)], Priority.REPLY, 20)
    assert 0.9 * allowed <= sent <= allowed


@pytest.mark.parametrize("chats", [1, 40])
def test_cosmetic_edits_always_leave_room_for_a_question(chats):
    pace = TelegramPace()
    assert send_all(pace, [str(chat) for chat in range(chats)], Priority.COSMETIC, 3)
    assert pace.room(Priority.REPLY, 3) >= 10
    assert all(level > Priority.REPLY for level in pace.closed(3).values())


def client_for(telegram, **more):
    return connect(Settings(telegram_bot_token=TOKEN, telegram_api_url=telegram.url, **more))


async def test_a_call_that_times_out_may_have_been_delivered():
    with StandIn() as telegram:
        phone = telegram.phone()
        telegram.fail(5.0)
        async with client_for(telegram) as client:
            with pytest.raises(CallError, match="TimeoutError") as raised:
                await client.call("sendMessage", within=0.3, chat_id=phone.chat_id, text="late")
        assert (raised.value.kind, phone.sees("late").text) == ("unknown", "late")


async def test_calls_go_through_the_proxy():
    asked = []

    async def pipe(reader, writer):
        while data := await reader.read(65536):
            writer.write(data)
        writer.close()

    async def tunnel(reader, writer):
        asked.append((await reader.readuntil(b"\r\n\r\n")).split()[1].decode())
        far_reader, far_writer = await asyncio.open_connection(*telegram.url[7:].split(":"))
        writer.write(b"HTTP/1.1 200 OK\r\n\r\n")
        await asyncio.gather(pipe(reader, far_writer), pipe(far_reader, writer))

    with StandIn() as telegram:
        async with await asyncio.start_server(tunnel, "127.0.0.1", 0) as proxy:
            address = f"http://127.0.0.1:{proxy.sockets[0].getsockname()[1]}"
            async with client_for(telegram, telegram_proxy=address) as client:
                assert await client.username() == "rehab_test_bot"
    assert asked == [telegram.url[7:]]


@pytest.mark.skipif(specification() is None, reason="needs ../shared/data/telegram-bot-api.json")
def test_the_stand_in_notices_a_call_that_departs_from_the_published_api():
    keyboard = {"inline_keyboard": [[{"label": "1"}]]}
    assert departures("sendMessage", {"chat_id": 1, "txt": "a", "reply_markup": keyboard}) == [
        "sendMessage lacks text",
        "sendMessage does not take this txt",
        "sendMessage does not take this reply_markup",
    ]
