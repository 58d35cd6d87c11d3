"""Puts the flows and the compiled catalogues inside the wheel's package."""

import shutil
import tempfile
from pathlib import Path
from typing import Any

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Resources(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.compiled = Path(tempfile.mkdtemp())
        if version == "editable":  # a checkout reads both folders where they are
            return
        root = Path(self.root)
        for source in (root / "locales").rglob("*.po"):
            target = self.compiled / source.relative_to(root / "locales").with_suffix(".mo")
            target.parent.mkdir(parents=True, exist_ok=True)
            with source.open("rb") as po, target.open("wb") as mo:
                write_mo(mo, read_po(po))
        shutil.copy(root / "locales" / "zh" / "traditional.txt", self.compiled / "zh")
        build_data["force_include"][str(root / "flows")] = "bot/flows"
        build_data["force_include"][str(self.compiled)] = "bot/locales"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self.compiled)
