"""Writes down a recording. The server calls this only in a process of its own."""

import io
import os
from functools import lru_cache
from pathlib import Path
from typing import Any

from bot.speech.audio import MAX_SECONDS

_RATE = 16_000
# Whisper can repeat itself without end. No one speaks faster than this.
_TOKENS_A_SECOND, _MOST_TOKENS = 14, 220


def give_way() -> None:
    """Let every chat go first."""
    if hasattr(os, "nice"):
        os.nice(19)


@lru_cache(maxsize=1)
def _model(folder: Path) -> Any:
    from faster_whisper import WhisperModel

    model = WhisperModel(str(folder), device="cpu", compute_type="int8", cpu_threads=1)
    encode, last = model.encode, {}

    def encode_once(features: Any) -> Any:
        """Encoding is most of the work, and is the same with and without a prompt."""
        if (key := features.tobytes()) not in last:
            last.clear()
            last[key] = encode(features)
        return last[key]

    model.encode = encode_once
    return model


def _samples(audio: bytes) -> Any:
    """Decoded here, so as to stop at the limit: a small file can hold hours."""
    import av
    import numpy

    resampler = av.AudioResampler(format="s16", layout="mono", rate=_RATE)
    parts, count = [numpy.zeros(0, "int16")], 0
    with av.open(io.BytesIO(audio), mode="r", metadata_errors="ignore") as container:
        for frame in container.decode(audio=0):
            frame.pts = None
            for each in resampler.resample(frame):
                parts.append(each.to_ndarray().ravel())
                count += each.samples
            if count > MAX_SECONDS * _RATE:
                break
    return numpy.concatenate(parts).astype("float32") / 32768


def transcribe(folder: Path, audio: bytes, language: str, prompt: str | None) -> str:
    """Empty where no voice is detected, since Whisper makes up words on silence."""
    samples = _samples(audio)
    segments, _info = _model(folder).transcribe(
        samples,
        language=language[:2],
        initial_prompt=prompt,
        vad_filter=True,
        temperature=0,
        condition_on_previous_text=False,
        without_timestamps=len(samples) < 30 * _RATE,  # longer speech is cut at its pauses
        max_new_tokens=min(_MOST_TOKENS, (len(samples) // _RATE + 2) * _TOKENS_A_SECOND),
    )
    return " ".join(segment.text.strip() for segment in segments).strip()
