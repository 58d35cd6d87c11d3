"""Fuzz our parsers: python -m tools.fuzz [SECONDS [TARGET...]]

Each target gets a process, and that many seconds of processor time. Every distinct fault is printed
with an input that shows it.
"""

import os
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path

import atheris

_PARSERS = {
    "typed_reply": ("bot.conversation.reading",),
    "risk_phrases": ("bot.conversation.risk",),
    "date": ("bot.spreadsheets.dates",),
    "table": ("bot.spreadsheets",),
    "wechat_xml": ("bot.channels.wechat.callback", "bot.channels.wechat.safe_mode"),
}
_SLOW = 2  # seconds of processor time for one input


def _instrument(prefixes):
    """The parser's own functions alone, since instrumenting all that it imports takes minutes."""
    for name, module in list(sys.modules.items()):
        if name.startswith(prefixes):
            own = [e for e in vars(module).values() if getattr(e, "__module__", None) == name]
            own += [each for kind in own if isinstance(kind, type) for each in vars(kind).values()]
            for each in own:
                if hasattr(each, "__code__") and each.__code__.co_filename == module.__file__:
                    atheris.instrument_func(each)


def fuzz(name, seconds, folder):
    from tools.fuzz import targets

    target, faults, runs = getattr(targets, name), set(), 0
    (corpus := folder / "corpus").mkdir()
    for number, seed in enumerate(targets.SEEDS[target]):
        target(seed.encode())
        (corpus / str(number)).write_bytes(seed.encode())
    words = ("".join(f"\\x{byte:02x}" for byte in word.encode()) for word in targets.WORDS)
    (folder / "words").write_text("".join(f'"{word}"\n' for word in words))
    _instrument(_PARSERS[name])
    until = time.process_time() + seconds

    def try_one(data):
        nonlocal runs
        runs, started = runs + 1, time.process_time()
        try:
            target(data)
            assert time.process_time() - started < _SLOW, "slow"
        except Exception as error:  # noqa: BLE001
            place = traceback.extract_tb(error.__traceback__)[-1]
            if (
                fault := f"{type(error).__name__} at {place.filename}:{place.lineno}"
            ) not in faults:
                faults.add(fault)
                print(f"{name}: {fault}: {data!r}", flush=True)
        if time.process_time() > until:
            print(f"{name}: {runs} inputs, {len(faults)} faults", flush=True)
            os._exit(bool(faults))  # libFuzzer never returns

    options = ["-seed=1", "-max_len=2000", "-timeout=60", "-verbosity=0", f"-dict={folder}/words"]
    atheris.Setup([name, str(corpus), f"-artifact_prefix={folder}/", *options], try_one)
    atheris.Fuzz()


def main(seconds="30", *names):
    failed = False
    for name in names or _PARSERS:
        with tempfile.TemporaryDirectory() as folder:
            command = [sys.executable, "-m", "tools.fuzz", "--one", name, seconds, folder]
            failed |= subprocess.run(command, check=False).returncode != 0
    return failed


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        fuzz(sys.argv[2], float(sys.argv[3]), Path(sys.argv[4]))
    sys.exit(main(*sys.argv[1:]))
