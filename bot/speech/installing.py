"""Puts a model where the server finds it, and says whether one is there."""

import os
import shutil
import tempfile
from importlib.util import find_spec
from pathlib import Path

from bot.env_file import export_from_env_file
from bot.errors import RefusedError

DEFAULT_MODEL = "small"
# Without its tokenizer, faster-whisper would ask the internet for one.
_READY = ("model.bin", "config.json", "tokenizer.json")
_ORIGINAL = (
    *("model.safetensors", "config.json", "generation_config.json"),
    *("tokenizer.json", "preprocessor_config.json"),
)
_NO_EXTRA = (
    "Speech to text needs the extra `rehabot[speech]`: "
    "run `pip install -r requirements-speech.lock` in Rehabot's folder."
)


def _holds(folder: Path, names: tuple[str, ...]) -> bool:
    """Whether the folder has a file of each of these names."""
    return all((folder / name).is_file() for name in names)


def has_extra() -> bool:
    """Whether the optional speech libraries are installed."""
    return find_spec("faster_whisper") is not None


def has_model(folder: Path) -> bool:
    """Whether the folder holds the files of a model that is converted and ready to load."""
    return _holds(folder, _READY)


def what_is_missing(folder: Path) -> str | None:
    """Say what must be installed before speech works. Return None if nothing must."""
    if not has_extra():
        return _NO_EXTRA
    if not has_model(folder):
        return f"There is no speech model in {folder}: run `rehabot speech install`."
    return None


def install(model: str, folder: Path) -> None:
    """Install a speech model in `folder`, fetching and converting it if need be.

    `model` is a size of Whisper, a name on Hugging Face, or a folder in either format. A model
    already in `folder` is replaced. It is refused if `folder` holds only other files, or if the
    speech libraries are missing.
    """
    if not has_extra():
        raise RefusedError(_NO_EXTRA)
    if folder.exists() and any(folder.iterdir()) and not has_model(folder):
        raise RefusedError(f"{folder} holds other files: set REHABOT_SPEECH_DIR to a new folder.")
    source = Path(model) if Path(model).is_dir() else _fetch(model)
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.resolve().parent) as unfinished:
        _prepare(source, Path(unfinished))
        # The weights come last, so that a running server never takes half a model for a whole.
        (folder / "model.bin").unlink(missing_ok=True)
        for file in sorted(Path(unfinished).iterdir(), key=lambda each: each.name == "model.bin"):
            shutil.move(file, folder / file.name)


def _prepare(source: Path, target: Path) -> None:
    """Copy or convert a model into `target`, and check that it loads."""
    from faster_whisper import WhisperModel

    from bot.speech.conversion import convert

    if not (has_model(source) or _holds(source, _ORIGINAL)):
        raise RefusedError(f"{source} must hold {', '.join(_ORIGINAL)}; or {', '.join(_READY)}.")
    try:
        if has_model(source):
            for file in (*source.glob("*.json"), *source.glob("*.txt"), source / "model.bin"):
                shutil.copyfile(file, target / file.name)
        else:
            convert(source, target)
        WhisperModel(str(target), device="cpu", compute_type="int8")
    except OSError:
        raise
    except Exception as error:  # noqa: BLE001  The libraries raise plain Exception.
        cause = f"{type(error).__name__}: {error}"
        raise RefusedError(f"{source} is no multilingual Whisper model ({cause}).") from None


def _configure_downloads() -> None:
    """Copy the Hugging Face, proxy and certificate settings from `.env` into the environment.

    Hugging Face's client reads them once, when it is imported. With a mirror, its Xet storage is
    turned off.
    """
    export_from_env_file(Path(".env"), r"HF_\w+|(HTTPS?|ALL|NO)_PROXY|SSL_CERT_(FILE|DIR)")
    if os.environ.get("HF_ENDPOINT"):
        # Otherwise the weights come from Hugging Face's own storage, which no mirror stands for.
        os.environ.setdefault("HF_HUB_DISABLE_XET", "1")


def _fetch(model: str) -> Path:
    """Download a model from Hugging Face, and return its folder."""
    _configure_downloads()
    from huggingface_hub import snapshot_download

    if model.startswith(("/", ".", "~")) or Path(model).exists():
        raise RefusedError(f"{model} is not a folder.")
    name = model if "/" in model else f"openai/whisper-{model}"
    try:
        return Path(snapshot_download(name, allow_patterns=[*_ORIGINAL, *_READY, "vocabulary.*"]))
    except Exception as error:  # noqa: BLE001  Its HTTP client has errors of its own.
        raise RefusedError(
            f"Could not fetch {name} ({type(error).__name__}). Check the name and the network, "
            "set HF_ENDPOINT in .env to a mirror, or give a folder that holds the model."
        ) from None
