"""A clinic's own `.env`, flows, protocols and phrases are read, or else named."""

from pathlib import Path

import pytest

from bot.clinic.follow_up.protocols import all_protocols
from bot.conversation.risk.phrases import RiskPhrases
from bot.errors import RefusedError
from bot.instruments.loader import Library
from bot.settings import load_settings


@pytest.mark.parametrize(
    "line",
    [
        "DATABASE_URL＝sqlite:///secret.db",
        "DATABASE_URL＝postgresql:///secret?host=/run",
        "DATABASE_URL: sqlite:///secret.db",
        "set DATABASE_URL=sqlite:///secret.db",
        "ＤＡＴＡＢＡＳＥ_URL=sqlite:///secret.db",
        "\u200bDATABASE_URL=sqlite:///secret.db",
        'TELEGRAM_BOT_TOKEN="secret',
        'OTHER="secret\nREHABOT_REGION=CN"',
    ],
)
def test_a_setting_that_cannot_be_read_is_refused_by_line(line):
    Path(".env").write_text(f"# REHABOT_PORT＝1\r\nREHABOT_PORT=81\n\n{line}\n", encoding="utf-8")
    with pytest.raises(RefusedError, match=r"Line 4 of \.env") as refused:
        load_settings()
    assert "secret" not in str(refused.value)


def test_other_lines_that_cannot_be_read_are_named_and_stop_nothing(caplog):
    Path(".env").write_text("[诊所]\nexport REHABOT_PORT='81' # web\nmy notes\n", encoding="utf-8")
    assert load_settings().port == 81
    assert "Lines 1, 3 of .env" in caplog.text


def test_files_are_loaded_whatever_the_case_of_their_ending(tmp_path, caplog):
    files = {
        "mine.YAML": "id: mine\ntitle: {en: Mine, zh: 我的}\nflows: [pain, sleep]",
        "other.yaml.txt": "",
        "protocols/plan.Yml": "id: other",
        "risk/mine.YAML": "emergency: 3",
    }
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(content, encoding="utf-8")
    library = Library(tmp_path)
    assert "mine" in library.paths
    assert "other.yaml.txt is not loaded" in caplog.text
    with pytest.raises(RefusedError, match=r"plan\.Yml"):
        all_protocols(library, tmp_path)
    with pytest.raises(RefusedError, match=r"mine\.YAML"):
        RiskPhrases(tmp_path / "risk")
