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
# How each container names a coding that browsers lack.
_UNPLAYABLE_CODINGS = {
    # Apple Lossless, AMR from Android's recorders, Dolby, and QuickTime's ADPCM.
    "audio/mp4": rb"stsd.{12}(alac|samr|sawb|ac-3|ec-3|ima4)",
    # All but PCM (1, 3 and 0xFFFE), A-law (6), mu-law (7) and MP3 (0x55). Dictaphones use ADPCM.
    "audio/wav": rb"\A(?>.*?fmt ).{4}(?![\x01\x03\x06\x07\x55]\x00|\xfe\xff)",
    "audio/ogg": rb"\A.{28}Speex   ",
    "audio/webm": rb"\A.{0,8192}?A_(ALAC|AC3|EAC3|MS/ACM|QUICKTIME)",
}


def media_type(audio: bytes) -> str | None:
    """Tell a recording's media type by its first bytes. Return None if it is no sound.

    What its sender calls it is never trusted.
    """
    return next((kind for start, kind in _SIGNATURES.items() if re.match(start, audio, re.S)), None)


def is_playable(audio: bytes) -> bool:
    """Whether the bytes are sound in a coding that Chrome, Edge and Firefox can play."""
    kind = media_type(audio)
    if kind is None or kind == "audio/amr":
        return False
    coding = _UNPLAYABLE_CODINGS.get(kind)
    return not (coding and re.search(coding, audio, re.S))


def file_ending(audio: bytes) -> str:
    """Return the ending by which a media player knows this kind of file."""
    subtype = (media_type(audio) or "audio/bin").removeprefix("audio/")
    return {"mp4": "m4a", "mpeg": "mp3"}.get(subtype, subtype)
