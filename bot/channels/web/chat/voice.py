"""Takes a recording from the chat, and plays one in the console."""

import re

from fastapi import APIRouter, Response

from bot.channels.web.access import Anyone, Console, as_respondent
from bot.channels.web.chat import browser_turns
from bot.channels.web.chat.not_taken import checked_for_danger
from bot.channels.web.chat.posted import posted_audio
from bot.channels.web.chat.routes import own_conversation, show_refusal, words_sent_with
from bot.channels.web.visit import Id, attachment, redirect
from bot.clinic.interviews import voice_messages
from bot.speech.audio import file_ending, media_type

router = APIRouter()


@router.post("/chat/{conversation_id}/voice")
@checked_for_danger
def speak(visit: Anyone, conversation_id: Id) -> Response:
    """Keep a recording for later transcription, take any words in the box, and show the chat.

    The recording is kept even if the words are refused.
    """
    audio = posted_audio(visit)
    key = visit.text("voice_key")
    screen = visit.number("screen")
    with as_respondent(visit) as work:
        conversation = own_conversation(visit, work, conversation_id)
        left_in_box, refusal = words_sent_with(visit, work, conversation)
        notice = browser_turns.speak(work, conversation, key, screen, audio, left_in_box)
        if refusal:
            reasons = " ".join(filter(None, [notice, refusal]))
            return show_refusal(visit, work, conversation, reasons, visit.text("text"), 200)
        visit.own_session(work).notice = notice
    return redirect(f"/chat/{conversation_id}#now")


@router.get("/console/messages/{note_id}/audio")
def play(visit: Console, note_id: Id) -> Response:
    """Serve a voice message's audio to a clinician, whole or in the range of bytes asked for."""
    with visit.work() as work:
        audio = voice_messages.play(work, note_id)
    kind = media_type(audio)
    size = len(audio)
    headers = {"Accept-Ranges": "bytes"}
    # Safari plays nothing from a server that cannot give a part.
    part = re.fullmatch(r"bytes=(\d{1,12})-(\d{0,12})", visit.request.headers.get("range", ""))
    start, end = (int(part[1]), min(int(part[2] or size), size - 1)) if part else (size, 0)
    if start > end:
        return Response(audio, 200, headers, kind)
    headers["Content-Range"] = f"bytes {start}-{end}/{size}"
    return Response(audio[start : end + 1], 206, headers, kind)


@router.get("/console/messages/{note_id}/audio/download")
def download(visit: Console, note_id: Id) -> Response:
    """Serve a voice message's audio to a clinician as a file to save."""
    with visit.work() as work:
        audio = voice_messages.download(work, note_id)
    name = f"voice-message-{note_id}.{file_ending(audio)}"
    return Response(audio, headers=attachment(name), media_type=media_type(audio))
