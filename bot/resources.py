"""Where the shipped flows and catalogues are: inside the package, or beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE if (_PACKAGE / "flows").is_dir() else _PACKAGE.parent

FLOWS = _ROOT / "flows"
LOCALES = _ROOT / "locales"
RISK_PHRASES = _PACKAGE / "conversation" / "risk" / "phrase_lists"
