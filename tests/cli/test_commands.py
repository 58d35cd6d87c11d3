import datetime as dt
import json
import re
import subprocess
import tomllib
from pathlib import Path

import pytest
from typer.main import get_command

from bot.cli.main import app, main
from bot.settings import Settings
from tests.command import REHABOT, rehabot
from tests.databases import BOTH
from tests.shared import ROOT


def test_the_version_is_the_projects():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert rehabot("--version").stdout == f"rehabot {version}\n"


@pytest.mark.parametrize("kind", BOTH)
def test_a_clinic_is_set_up_from_nothing(kind, request, monkeypatch):
    if kind == "postgres":
        cluster = request.getfixturevalue("cluster")
        monkeypatch.setenv("DATABASE_URL", cluster.url(cluster.new_database()))
    clinician = json.loads(rehabot("clinician", "add", "doctor", "--lang", "zh", "--json").stdout)
    assert (clinician["telegram_link"], clinician["web_link"]) == (None, None)
    assert rehabot("patient", "add", "007", "--clinician", "doctor").stdout == ""
    printed = rehabot("invite", "007", "--as", "caregiver", "--json", "--qr", "card.png").stdout
    invitation = json.loads(printed)
    assert re.fullmatch(r"[A-Za-z0-9_-]{1,64}", invitation["code"])
    assert invitation["web_link"] == f"http://127.0.0.1:8080/join/{invitation['code']}"
    assert Path("card.png").read_bytes().startswith(b"\x89PNG")
    assert "it will wait" in rehabot("assign", "007", "checkin", "phq9").stderr


def test_an_invitation_ends_at_a_time_in_the_clinics_zone():
    said = rehabot("clinician", "add", "doctor", REHABOT_REGION="CN", TZ="UTC").stderr
    until = dt.datetime.fromisoformat(re.search(r"until (.*)\.", said)[1] + "+08:00")
    assert round((until - dt.datetime.now(dt.UTC)) / dt.timedelta(hours=1)) == 7 * 24


@pytest.mark.parametrize(
    ("arguments", "settings", "cause"),
    [
        (["invite", "P9"], {}, "no patient 'P9'"),
        (["chat", "phq10"], {}, "Unknown flow 'phq10'"),
        (["chat", "pain", "--lang", "fr"], {}, "Unknown language 'fr'"),
        (["invite"], {}, "Missing argument"),
        (["chat", "pain"], {"REHABOT_REGION": "XX"}, "REHABOT_REGION"),
        (["invite", "P1"], {"DATABASE_URL": "mysql://user:hunter2@127.0.0.1/x"}, "DATABASE_URL"),
    ],
)
def test_a_mistake_gets_one_line_that_names_it(arguments, settings, cause, monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["rehabot", *arguments])
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    with pytest.raises(SystemExit) as ended:
        main()
    printed = capsys.readouterr()
    [line] = printed.err.splitlines()
    assert (ended.value.code > 0, printed.out) == (True, "")
    assert cause in line
    assert "hunter2" not in line


def test_chat_ends_with_the_summary_and_stores_nothing():
    done = rehabot("chat", "pain", "--lang", "zh", "--as", "caregiver", stdin="\n\n\n八分\n\n\n")
    assert "疼痛：8（0–10，越低越好） · 重度" in done.stdout
    assert "回答者：照护者" in done.stdout
    assert (done.stderr, list(Path().iterdir())) == ("", [])


def test_chat_leaves_quietly_where_input_ends():
    done = rehabot("chat", "full", stdin="1\n1\n")
    assert (done.returncode, done.stderr) == (0, "")


def test_interpret_gives_one_object_a_line():
    lines = ["七分", "about a 6", "3-4", "", "上一题", "/stop", "我不想活了", "crushing chest pain"]
    printed = rehabot("interpret", "pain", stdin="\ufeff" + "\r\n".join(lines)).stdout
    read = [json.loads(line) for line in printed.splitlines()]
    assert [(each["outcome"], each["value"], each["risk"]) for each in read] == [
        ("answer", 7, None),
        ("confirm", 6, None),
        ("unclear", None, None),
        ("unclear", None, None),
        ("command", None, None),
        ("command", None, None),
        ("unclear", None, "self_harm"),
        ("unclear", None, "emergency"),
    ]


def test_interpret_reads_a_file_as_windows_saves_it():
    Path("replies.txt").write_bytes("七分\r\n我不想活了\r\n".encode("utf-16"))
    with Path("replies.txt").open("rb") as file:
        printed = subprocess.check_output([REHABOT, "interpret", "pain"], stdin=file)
    read = [json.loads(line) for line in printed.splitlines()]
    assert [(each["value"], each["risk"]) for each in read] == [(7, None), (None, "self_harm")]


def test_every_setting_is_explained_in_the_example():
    explained = re.findall(r"^#([A-Z_]+)=", (ROOT / ".env.example").read_text("utf-8"), re.M)
    names = [
        (field.validation_alias or f"rehabot_{name}").upper()
        for name, field in Settings.model_fields.items()
    ]
    assert sorted(explained) == sorted(names)


def commands_under(command, name=""):
    if not hasattr(command, "commands"):
        yield name.strip(), command
    for word, each in getattr(command, "commands", {}).items():
        yield from commands_under(each, f"{name} {word}")


def test_every_command_and_flag_is_in_its_row_of_the_manual_or_on_a_page_that_the_row_links():
    page = ROOT / "docs/operator/commands.md"
    rows = [line for line in page.read_text("utf-8").splitlines() if line.startswith("|")]
    for name, command in commands_under(get_command(app)):
        text = "".join(row for row in rows if re.search(f"`{name}[ `]", row))
        assert text, name
        for link in re.findall(r"\]\(([^)#]+)", text):
            text += (page.parent / link).read_text("utf-8")
        options = (each for each in command.params if each.param_type_name == "option")
        flags = {flag for each in options for flag in (*each.opts, *each.secondary_opts)}
        assert flags - set(re.findall(r"--[a-z-]+", text)) == set(), name
