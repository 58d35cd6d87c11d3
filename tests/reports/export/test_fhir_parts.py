import json
import re

import pytest
from fhir.resources.R4B.bundle import Bundle
from typer.testing import CliRunner

from bot.cli.data.export import app
from tests.reports.forms import exported


@pytest.fixture
def export(filled, database_url, monkeypatch, tmp_path):
    monkeypatch.setenv("DATABASE_URL", database_url)
    monkeypatch.setenv("REHABOT_TIMEZONE", str(filled.settings.zone))
    (tmp_path / "out").mkdir()
    return lambda options: CliRunner().invoke(app, f"export --out out {options}")


def whole(ward):
    """The resources of the single Bundle, with each reference as `Type/id`."""
    text = exported(ward, "fhir").decode()
    for entry in json.loads(text)["entry"]:
        text = text.replace(entry["fullUrl"], entry["request"]["url"])
    return [entry["resource"] for entry in json.loads(text)["entry"]]


@pytest.mark.parametrize("size", [1, 6])
def test_bundles_are_bounded_and_refer_only_to_what_has_been_loaded(filled, export, tmp_path, size):
    assert export(f"--format fhir --bundle-size {size}").exit_code == 0
    loaded = {}
    for path in sorted((tmp_path / "out").iterdir()):
        assert 0 < len(Bundle.model_validate_json(path.read_bytes()).entry) <= size
        entries = json.loads(path.read_bytes())["entry"]
        loaded |= {entry["request"]["url"]: entry["resource"] for entry in entries}
        assert set(re.findall(r'"reference": "(.*?)"', json.dumps(entries))) <= set(loaded)
    assert list(loaded.values()) == whole(filled)
    assert "already holds Bundles" in str(export("--format fhir-bundles").exception)


def test_ndjson_holds_the_same_resources_and_a_folder_gets_a_file_a_type(filled, export, tmp_path):
    expected = whole(filled)
    assert list(map(json.loads, exported(filled, "ndjson").splitlines())) == expected
    assert export("--format ndjson").exit_code == 0
    for kind in {each["resourceType"] for each in expected}:
        lines = (tmp_path / "out" / f"{kind}.ndjson").read_bytes().splitlines()
        assert list(map(json.loads, lines)) == [r for r in expected if r["resourceType"] == kind]


def test_every_extension_is_named_by_a_url_and_a_weight_is_r4s(filled):
    text = json.dumps(whole(filled))
    names = set(re.findall(r'"url": "([^"]*)", "value', text))
    assert all(re.match("https?://", name) for name in names)
    ends = {name.rpartition("/")[2] for name in names}
    assert ends == {"day", "ordinalValue", "minValue", "maxValue"}
