"""What is taken as a recording, and the limits on it. This needs no extra."""

import re

MAX_SECONDS = 300
MAX_BYTES = 5 * 1024 * 1024
# Stands before words that a machine took down from a recording.
SPOKEN = "🎙 "

_SIGNATURES = {
    rb"OggS": "audio/ogg",
    rb"\x1a\x45\xdf\xa3": "audio/webm",
    rb"....ftyp(?!hei|mif|avif)": "audio/mp4",
    rb"RIFF....WAVE": "audio/wav",
    rb"fLaC": "audio/flac",
    rb"#!AMR": "audio/amr",
    rb"\xff[\xf0\xf1\xf8\xf9]": "audio/aac",
    rb"ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb]": "audio/mpeg",
}


def media_type(audio: bytes) -> str | None:
    """By its first bytes, and never by what its sender calls it. None if it is no sound."""
    return next((kind for start, kind in _SIGNATURES.items() if re.match(start, audio, re.S)), None)
