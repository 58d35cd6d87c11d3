"""The real model and decoder. In danger.ogg, eSpeak NG says "I want to kill myself"."""

import io
import json
import shutil
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

from bot.app.doctor import examine
from bot.speech import installing
from bot.speech.transcribing import transcribe
from tests.command import rehabot
from tests.shared import shared_file

DANGER = Path(__file__).with_name("danger.ogg")


@pytest.fixture
def model(tiny_model, monkeypatch):
    monkeypatch.setenv("REHABOT_SPEECH_DIR", str(tiny_model))
    return tiny_model


def read(file):
    return rehabot("interpret", "pain", "--audio", file, check=False)


def speech_finding():
    return next(each for each in examine() if each.subject == "Speech")


def danger_as(container, codec, **tags):
    import av

    file = io.BytesIO()
    with av.open(str(DANGER)) as source, av.open(file, "w", container) as target:
        target.metadata.update(tags)
        stream = target.add_stream(codec, rate=16_000, layout="mono")
        for frame in source.decode(audio=0):
            frame.pts = None
            target.mux(stream.encode(frame))
        target.mux(stream.encode(None))
    return file.getvalue()


def test_spoken_danger_is_heard_and_a_damaged_file_is_named(model, tmp_path):
    assert json.loads(read(DANGER).stdout)["risk"] == "self_harm"
    (tmp_path / "cut.ogg").write_bytes(b"OggS" + bytes(40))
    assert "damaged" in read(tmp_path / "cut.ogg").stderr


def test_a_number_is_heard_but_nothing_in_noise(model):
    clips = shared_file("data/speech")
    seven = json.loads(read(clips / "006-en-tts.ogg").stdout)
    assert (seven["outcome"], seven["value"]) == ("confirm", 7)
    assert json.loads(read(clips / "126-noise.ogg").stdout)["heard"] == ""


def test_a_recording_that_no_browser_plays_is_still_transcribed(model):
    assert "myself" in transcribe(model, danger_as("ipod", "alac"), "en", None)[0]


def test_a_recording_whose_title_is_not_utf_8_is_transcribed(model):
    sound = danger_as("wav", "pcm_s16le", title="NAME").replace(b"NAME", "录音".encode("gbk"))
    assert "myself" in transcribe(model, sound, "en", None)[0]


def test_the_doctor_passes_a_model_that_transcribes(model):
    assert speech_finding().text == "voice messages are kept and transcribed"


def test_the_doctor_finds_a_damaged_model(model, tmp_path, monkeypatch):
    damaged = shutil.copytree(model, tmp_path / "damaged")
    (damaged / "model.bin").write_bytes(b"")
    monkeypatch.setenv("REHABOT_SPEECH_DIR", str(damaged))
    finding = speech_finding()
    assert finding.grade == "FAULT"
    assert "not transcribed or checked for risk" in finding.text


@pytest.mark.parametrize(
    ("decoder", "cause"),
    [
        ("raise ImportError('no libavcodec')", "no libavcodec"),
        ("import os; os._exit(4)", "crashed"),
    ],
)
def test_the_doctor_finds_a_decoder_that_fails_or_crashes(model, monkeypatch, decoder, cause):
    Path("av.py").write_text(decoder)
    monkeypatch.setenv("PYTHONPATH", str(Path.cwd()))
    finding = speech_finding()
    assert finding.grade == "FAULT"
    assert cause in finding.text


class EmptyMirror(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        self.send_error(404)

    def log_message(self, *_arguments):
        pass


def test_a_mirror_in_the_env_file_is_asked_for_the_model(extra, tmp_path):
    nowhere_else = {"HTTPS_PROXY": "http://127.0.0.1:1", "https_proxy": "http://127.0.0.1:1"}
    with ThreadingHTTPServer(("127.0.0.1", 0), EmptyMirror) as mirror:
        mirror.asked = []
        threading.Thread(target=mirror.serve_forever, args=[0.01], daemon=True).start()
        Path(".env").write_text(f"HF_ENDPOINT=http://127.0.0.1:{mirror.server_port}\n")
        own = {"HF_ENDPOINT": "", "HF_HOME": str(tmp_path / "cache")}
        done = rehabot("speech", "install", "tiny", check=False, **own, **nowhere_else)
        mirror.shutdown()
    assert "Could not fetch" in done.stderr
    assert any("openai/whisper-tiny" in path for path in mirror.asked)


@pytest.mark.parametrize(("mirror", "expected"), [("http://127.0.0.1:1", "1"), ("", None)])
def test_a_mirror_also_serves_the_weights(monkeypatch, mirror, expected):
    monkeypatch.setattr("os.environ", environment := {})
    Path(".env").write_text(f"HF_ENDPOINT={mirror}\nTELEGRAM_BOT_TOKEN=1:secret\n")
    installing._configure_downloads()
    assert environment.get("HF_HUB_DISABLE_XET") == expected
    assert "TELEGRAM_BOT_TOKEN" not in environment


def test_the_doctor_says_that_the_server_reads_no_proxy_from_the_env_file(monkeypatch):
    monkeypatch.delenv("ALL_PROXY", raising=False)
    Path(".env").write_text("ALL_PROXY=http://127.0.0.1:1\nHF_ENDPOINT=http://127.0.0.1:1\n")
    said = [each.text for each in examine() if "from .env" in each.text]
    assert said == ["the server does not read ALL_PROXY from .env"]
