"""Writes down a recording. The server calls this only in a process of its own."""

import io
import os
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from bot.errors import RefusedError
from bot.speech.audio import MAX_SECONDS, media_type

_RATE = 16_000
# Whisper can repeat itself without end. No one speaks faster than this.
_TOKENS_A_SECOND = 14
_MOST_TOKENS = 220


def give_way() -> None:
    """Lower this process's priority, so that chats go first.

    It is not lowered so far that a busy machine never hears a risk.
    """
    if hasattr(os, "nice"):
        os.nice(max(0, 5 - os.nice(0)))


class _Whisper:
    """Wraps CTranslate2's model, to reuse an encoding and to keep the runner-up wordings."""

    def __init__(self, model: Any) -> None:
        self._model = model
        self._last: tuple[bytes, Any] = (b"", None)
        self.runners_up: list[list[int]] = []

    def __getattr__(self, name: str) -> Any:
        """Pass on to the wrapped model whatever is not defined here."""
        return getattr(self._model, name)

    def encode(self, features: Any, **options: Any) -> Any:
        """Encode the sound, or reuse the last encoding if the sound is the same.

        This is most of the work, and is the same with and without a prompt.
        """
        import numpy

        if (key := numpy.array(features).tobytes()) != self._last[0]:
            self._last = key, self._model.encode(features, **options)
        return self._last[1]

    def generate(self, *given: Any, **options: Any) -> Any:
        """Return the model's results, and add all but the best wording to `runners_up`."""
        results = self._model.generate(*given, **options, num_hypotheses=options["beam_size"])
        self.runners_up += results[0].sequences_ids[1:]
        return results


@lru_cache(maxsize=1)
def _model(folder: Path) -> Any:
    """Load the Whisper model in this folder for one CPU thread, and keep it for next time."""
    from faster_whisper import WhisperModel

    # As a whole path, it cannot be taken for the name of a model to fetch.
    path = str(folder.resolve(strict=True))
    model = WhisperModel(path, device="cpu", compute_type="int8", cpu_threads=1)
    model.model = _Whisper(model.model)
    return model


def _samples(audio: bytes) -> Any:
    """Decode a recording to 16 kHz mono samples, stopping at `MAX_SECONDS`.

    A recording that gives no samples is refused. It is decoded here because a small file can hold
    hours.
    """
    import av
    import numpy

    resampler = av.AudioResampler(format="s16", layout="mono", rate=_RATE)
    parts = [numpy.zeros(0, "int16")]
    count = 0
    # The format is named, or FFmpeg could take the file for a list of addresses to open.
    kind = (media_type(audio) or "").removeprefix("audio/").replace("mpeg", "mp3")
    # Before version 19, PyAV refuses a file whose tags are not UTF-8 unless it is told otherwise.
    is_strict = int(av.__version__.partition(".")[0]) < 19
    options = {"metadata_errors": "ignore"} if is_strict else {}
    with (
        suppress(av.FFmpegError, IndexError, ValueError),  # what came before the damage is kept
        av.open(io.BytesIO(audio), "r", kind, **options) as container,
    ):
        for frame in container.decode(audio=0):
            frame.pts = None
            for each in resampler.resample(frame):
                parts.append(each.to_ndarray().ravel())
                count += each.samples
            if count > MAX_SECONDS * _RATE:
                break
    if not count:
        raise RefusedError("That recording is damaged, or holds no sound.")
    return numpy.concatenate(parts).astype("float32") / 32768


def transcribe(folder: Path, audio: bytes, language: str, prompt: str | None) -> list[str]:
    """Return a recording's transcript, then the next likeliest wordings of each part of it.

    The list is empty if no voice is detected, since Whisper makes up words on silence. A recording
    that cannot be decoded is refused. `folder` holds the model.
    """
    return _wordings(_samples(audio), _model(folder), language, prompt, needs_voice=True)


def try_out(folder: Path) -> None:
    """Test the model in this folder on a generated tone, and raise any error that it meets.

    The tone goes through decoding, voice detection and transcription.
    """
    samples = _samples(_tone())
    for needs_voice in (True, False):
        _wordings(samples, _model(folder), "en", None, needs_voice=needs_voice)


def _tone() -> bytes:
    """Return a second of sound in the format of Telegram's voice notes."""
    import av
    import numpy

    wave = numpy.sin(numpy.arange(_RATE, dtype="float32") / 6).reshape(1, -1) / 4
    frame = av.AudioFrame.from_ndarray(wave, format="flt", layout="mono")
    frame.sample_rate = _RATE
    file = io.BytesIO()
    with av.open(file, "w", "ogg") as container:
        stream = container.add_stream("libopus", rate=_RATE, layout="mono")
        container.mux([*stream.encode(frame), *stream.encode(None)])
    return file.getvalue()


def _wordings(
    samples: Any, model: Any, language: str, prompt: str | None, *, needs_voice: bool
) -> list[str]:
    """Transcribe samples, and return the best text and then its runners-up, or [] if none."""
    model.model.runners_up.clear()
    segments, _info = model.transcribe(
        samples,
        language=language[:2],
        initial_prompt=prompt,
        vad_filter=needs_voice,
        temperature=0,
        condition_on_previous_text=False,
        without_timestamps=len(samples) < 30 * _RATE,  # longer speech is cut at its pauses
        max_new_tokens=min(_MOST_TOKENS, (len(samples) // _RATE + 2) * _TOKENS_A_SECOND),
    )
    text = " ".join(segment.text.strip() for segment in segments).strip()
    end = model.hf_tokenizer.token_to_id("<|endoftext|>")  # timestamps come after it
    others = ([token for token in tokens if token < end] for tokens in model.model.runners_up)
    return [text, *(model.hf_tokenizer.decode(each).strip() for each in others)] if text else []
