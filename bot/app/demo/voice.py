"""The demo's voice message. Its sound is a plain tone, since the demo has no one's voice."""

import io
import math
import wave

from sqlmodel import select

from bot.clinic.interviews.turns import converse
from bot.clinic.transaction import Work
from bot.conversation.events import Attachment, Voice
from bot.store.people import Conversation, Patient

_RATE = 8000
_PITCH = 440


def send_recording(work: Work, patient: Patient) -> None:
    """Have the patient send a one-second tone as a voice message in their web chat."""
    tone = (math.sin(math.tau * _PITCH * at / _RATE) for at in range(_RATE))
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setparams((1, 1, _RATE, 0, "NONE", ""))
        sound.writeframes(bytes(128 + round(20 * each) for each in tone))
    own = work.all(select(Conversation).filter_by(patient_id=patient.id, role="patient"))[0]
    converse(work, own, Attachment("voice", voice=Voice(file.getvalue())), "web")
