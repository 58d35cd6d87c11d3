"""`make check-fhir`: loads the demo clinic twice into Medplum's router. It needs Node 20."""

import json
import logging
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from bot.app import open_clinic
from bot.app.demo.stories import populate
from bot.settings import Settings
from bot.store.records import Sitting
from tests.command import REHABOT

PACKAGES = [f"@medplum/{name}@4.5.2" for name in ("fhir-router", "core", "definitions")]
TOKEN = "made-up-token"


def ask(url, body=None):
    try:
        with urlopen(Request(url, body, {"Authorization": f"Bearer {TOKEN}"})) as reply:
            return json.load(reply)
    except HTTPError as refusal:
        return json.load(refusal)


def rehabot(command):
    return subprocess.run([REHABOT, *command.split()], check=True, stdout=subprocess.PIPE).stdout


def check(url):
    os.environ["REHABOT_FHIR_URL"] = url
    whole = rehabot("export --format fhir")
    expected = sorted(entry["request"]["url"] for entry in json.loads(whole)["entry"])
    assert "more update operations" in str(ask(url, whole)), "the transaction limit is not on"

    def holds_the_clinic_once(after):
        stored = ask(url)
        assert (sorted(stored["names"]), stored["dangling"]) == (expected, 0), after
        sys.stdout.write(f"After {after}: {len(expected)} valid resources, none dangling.\n")

    for time in ("first", "second"):
        rehabot("fhir send")
        holds_the_clinic_once(f"the {time} sending")
    Path("bundles").mkdir()
    rehabot("export --format fhir-bundles --out bundles")
    for path in sorted(Path("bundles").iterdir()):
        assert {entry["response"]["status"] for entry in ask(url, path.read_bytes())["entry"]} == {
            "200"
        }
    holds_the_clinic_once("the exported Bundles")
    with open_clinic(Settings()).work() as work:
        work.get(Sitting, 1).error_at = work.now
    rehabot("fhir send")
    holds_the_clinic_once("a mark of error")
    responses = [name for name in expected if name.startswith("QuestionnaireResponse/")]
    assert [ask(f"{url}/{name}")["status"] for name in responses].count("entered-in-error") == 1


def main():
    server = ["node", Path(__file__).with_name("server.cjs").resolve()]
    with TemporaryDirectory() as folder:
        os.chdir(folder)  # away from any real clinic's .env
        subprocess.run(
            [
                "npm",
                "install",
                "--silent",
                "--ignore-scripts",
                "--no-audit",
                "--prefix",
                ".",
                *PACKAGES,
            ],
            check=True,
        )
        os.environ |= {
            "DATABASE_URL": f"sqlite:///{folder}/demo.db",
            "NODE_PATH": f"{folder}/node_modules",
            "REHABOT_FHIR_TOKEN": TOKEN,
        }
        logging.disable(logging.ERROR)  # no made-up alert can reach anyone
        populate(open_clinic(Settings()), "en")
        with subprocess.Popen(server, stdout=subprocess.PIPE) as router:
            try:
                check(f"http://127.0.0.1:{int(router.stdout.readline())}")
            finally:
                router.terminate()


if __name__ == "__main__":
    main()
