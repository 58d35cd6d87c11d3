"""The real model, where the extra is installed. It is fetched once, and kept by its client."""

import json

import pytest

from tests.command import rehabot
from tests.shared import shared_file


def test_the_smallest_model_installs_and_hears_a_number_but_nothing_in_noise(tmp_path):
    pytest.importorskip("faster_whisper", reason='needs the extra: pip install ".[speech]"')
    clips = shared_file("data/speech")
    rehabot("speech", "install", "tiny")

    def read(file):
        return rehabot("interpret", "pain", "--audio", file, check=False)

    seven = json.loads(read(clips / "006-en-tts.ogg").stdout)
    assert (seven["outcome"], seven["value"]) == ("confirm", 7)
    assert json.loads(read(clips / "126-noise.ogg").stdout)["heard"] == ""
    (tmp_path / "cut.ogg").write_bytes(b"OggS" + bytes(40))
    assert "damaged" in read(tmp_path / "cut.ogg").stderr
