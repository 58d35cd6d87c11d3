"""The manual's nginx example must not refuse or log what Rehabot would not."""

import re

from bot.channels.web.limits import MAX_VOICE
from bot.channels.web.uploads import MAX_UPLOAD
from tests.shared import ROOT

MANUAL = (ROOT / "docs" / "operator" / "deployment.md").read_text("utf-8")
EXAMPLE = re.search(r"(?s)```nginx\n(.*?)```", MANUAL)[1]


def test_it_passes_every_body_that_rehabot_reads():
    megabytes = int(re.search(r"client_max_body_size (\d+)m;", EXAMPLE)[1])
    assert megabytes * 2**20 >= max(MAX_VOICE, MAX_UPLOAD)


def test_it_logs_no_path_on_either_port():
    logged = re.findall(r"listen (\d+)[^}]*?access_log \S+ (\w+);", EXAMPLE)
    assert logged == [("80", "pathless"), ("443", "pathless")]
