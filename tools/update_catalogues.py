"""Brings the catalogues up to date: `python -m tools.update_catalogues [LANGUAGE...]`."""

import sys

from tests.catalogues import update_catalogue, update_further_catalogue
from tests.shared import ROOT

if __name__ == "__main__":
    update_catalogue()
    for code in sys.argv[1:]:
        update_further_catalogue(ROOT / "locales" / code)
