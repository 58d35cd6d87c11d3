"""A recording that browsers cannot play is called so, and any recording can be downloaded."""

import sqlite3
from contextlib import closing

import pytest

from bot.speech.audio import is_playable
from bot.store.people import AuditEntry
from bot.store.records import Recording
from tests.channels.web.forms import Browser
from tests.ward import Ward
from tools.make_release import RELEASED


def mp4(coding):
    return b"\0\0\0\x18ftypM4A " + bytes(500) + b"stsd" + bytes(7) + b"\x01\0\0\0\x48" + coding


def wav(coding):
    return b"RIFF\0\0\0\0WAVEJUNK\x02\0\0\0\0\0fmt \x10\0\0\0" + coding + b"data fmt \0\0\0\0no"


AMR = b"#!AMR\n" + bytes(32)


@pytest.mark.parametrize(
    "sound", [AMR, b"#!AMR-WB\n", mp4(b"alac"), mp4(b"samr"), wav(b"\x11\0"), wav(b"\x31\0")]
)
def test_amr_apple_lossless_and_a_dictaphones_codings_are_not_playable(sound):
    assert not is_playable(sound)


@pytest.mark.parametrize(
    "sound",
    [mp4(b"mp4a") + b"alac", wav(b"\x01\0"), wav(b"\xfe\xff"), b"OggS OpusHead", b"ID3", b"fLaC"],
)
def test_the_usual_codings_are_playable(sound):
    assert is_playable(sound)


@pytest.mark.parametrize(
    ("sound", "ending", "has_player"),
    [(AMR, "amr", False), (mp4(b"alac"), "m4a", False), (mp4(b"mp4a"), "m4a", True)],
    ids=["amr", "alac", "aac"],
)
def test_a_recording_has_a_player_only_if_it_plays_and_always_a_download(
    ward, doctor, sound, ending, has_player
):
    ward.enrol("P1")
    phone = Browser(ward).join()
    phone.press("Send the recording", upload=sound)
    ward.wait(minutes=15)
    console = phone.another().signed_in()
    today = console.open("/console")
    assert ("audio" in today.tags) == has_player
    for text in (today.text, doctor.everything):
        assert ("It can be played" in text) == has_player
        assert ("browsers cannot play" in text) != has_player
    file = console.client.get(today.link("/audio/download"))
    assert file.content == sound
    assert file.headers["content-disposition"].startswith("attachment")
    assert file.headers["content-disposition"].endswith(f".{ending}")
    [entry] = ward.rows(AuditEntry, AuditEntry.action == "download_recording")
    assert entry.actor == "doctor"


def test_an_upgrade_marks_the_recordings_that_a_release_kept(tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.db")) as old:
        old.executescript((RELEASED / "64de126.dump").read_text(encoding="utf-8"))
        for number, sound in enumerate((AMR, b"OggS"), 1):
            old.execute(
                "INSERT INTO recording (id, note_id, channel, status, attempts)"
                " VALUES (:n, :n, 'web', 'kept', 0)",
                {"n": number},
            )
            old.execute("INSERT INTO audio (recording_id, content) VALUES (?, ?)", (number, sound))
        old.commit()
    with closing(Ward(f"sqlite:///{tmp_path}/old.db")) as ward:
        assert [each.is_playable for each in ward.rows(Recording)] == [False, True]
