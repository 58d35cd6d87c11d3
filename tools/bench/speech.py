"""Reads a folder of recordings as the server would: `python -m tools.bench.speech FOLDER`.

The folder's clips.tsv has the columns file, lang, item, said and risk.
"""

import csv
import resource
import sys
import time
from collections import Counter
from functools import partial
from pathlib import Path
from statistics import median

from bot.app import worded_instruments
from bot.conversation.interpreter import Interpreter
from bot.conversation.risk.phrases import RiskPhrases
from bot.settings import load_settings
from bot.speech.transcribing import transcribe


def main(folder):
    model, instruments = load_settings().speech_dir, worded_instruments(load_settings())
    right, total, seconds = Counter(), Counter(), []
    for clip in csv.DictReader((folder / "clips.tsv").read_text().splitlines(), delimiter="\t"):
        reader = Interpreter(instruments, clip["item"], clip["lang"], RiskPhrases())
        began, audio = time.process_time(), (folder / clip["file"]).read_bytes()
        heard = reader.hear(partial(transcribe, model, audio, clip["lang"]))
        seconds += [time.process_time() - began] if clip["said"] else []
        meant = reader.read(clip["said"]) | {"risk": clip["risk"] or None}
        kind = "risk" if clip["risk"] else meant["outcome"] if clip["said"] else "noise"
        is_right = all(heard[key] == meant[key] for key in ("value", "command", "risk"))
        total[kind, clip["lang"]] += 1
        right[kind, clip["lang"]] += is_right
        if not is_right:
            print(clip["file"], clip["said"], heard, flush=True)
    for key in sorted(total):
        print(*key, f"{right[key]} of {total[key]}")
    print(f"Processor seconds a clip: median {median(seconds):.1f}, most {max(seconds):.1f}")
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
