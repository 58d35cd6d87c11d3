"""The real process fetches a voice note."""

from bot.store.records import Audio
from tests.telegram.phone import eventually


def test_a_voice_note_is_fetched_after_a_failure_and_a_long_one_is_not(clinic):
    phone, sound = clinic.at_question("pain"), b"OggS of a short note"
    clinic.telegram.files |= {"short": sound, "long": b"OggS of a long note"}
    clinic.telegram.fail(502, "file")
    for name, seconds in (("long", 301), ("short", 2)):
        phone.send(voice={"file_id": name, "file_unique_id": name, "duration": seconds})
    phone.sees("too long")
    assert [each.content for each in eventually(lambda: clinic.rows(Audio))] == [sound]
