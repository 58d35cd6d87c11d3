"""A FHIR export in parts that a server takes: Bundles of bounded size, or NDJSON.

A `urn:uuid:` reference resolves only inside its own Bundle, so here each is `Type/id`.
"""

import json
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from bot.reports.export.dataset import Dataset
from bot.reports.export.fhir import Json, address, entry, groups

BUNDLE_SIZE = 50  # the most updates that Medplum takes in a transaction

Group = list[Json]  # resources that belong in one transaction


def _encoded(value: Json | Group) -> bytes:
    """Return the value as one line of compact JSON, with its line end."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"


def write_ndjson(dataset: Dataset, file: IO[bytes]) -> None:
    """Write each FHIR resource of the export as a line of JSON."""
    file.writelines(map(_encoded, chain.from_iterable(groups(dataset, address))))


def write_groups(dataset: Dataset, file: IO[bytes]) -> None:
    """Write the export as lines of JSON, each a list of FHIR resources that belong together.

    The file can then be sent to a server without holding the database open.
    """
    file.writelines(map(_encoded, groups(dataset, address)))


def write_bundles(dataset: Dataset, file: IO[bytes], size: int = BUNDLE_SIZE) -> None:
    """Write the export as a ZIP of numbered FHIR Bundles, each of at most `size` resources.

    A Bundle refers only to itself and to earlier ones, so they can be loaded in order.
    """
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for number, part in enumerate(packed(groups(dataset, address), size), 1):
            archive.writestr(f"bundle-{number:06}.json", bundle_of(part))


def packed(found: Iterable[Group], size: int) -> Iterator[list[Group]]:
    """Yield the groups in order, in parts of at most `size` resources.

    A group is cut only if it alone is larger.
    """
    part: list[Group] = []
    for group in found:
        for start in range(0, len(group), size):
            piece = group[start : start + size]
            if sum(map(len, part)) + len(piece) > size:
                yield part
                part = []
            part.append(piece)
    if part:
        yield part


def bundle_of(part: list[Group]) -> bytes:
    """Return these groups as one transaction Bundle, in JSON."""
    entries = [entry(resource) for group in part for resource in group]
    return _encoded({"resourceType": "Bundle", "type": "transaction", "entry": entries})
