import pytest

from tests.command import rehabot


@pytest.fixture(scope="session")
def extra():
    pytest.importorskip("faster_whisper", reason="needs the extra `speech`: run `make test-speech`")


@pytest.fixture(scope="session")
def tiny_model(extra, tmp_path_factory):
    """The folder of the smallest real model. It is fetched once, and kept by its client."""
    folder = tmp_path_factory.mktemp("speech") / "model"
    rehabot("speech", "install", "tiny", REHABOT_SPEECH_DIR=str(folder))
    return folder
