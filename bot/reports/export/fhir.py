"""An export as one FHIR R4 Bundle: a transaction of PUTs, so loading it twice doubles nothing."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import IO, Any

from bot.instruments.describe import Describer
from bot.instruments.item import NONE_TICKED, Item
from bot.instruments.kinds.base import kind_of
from bot.instruments.kinds.text import MAX_CHARACTERS
from bot.instruments.model import Instrument
from bot.instruments.scoring import Scored
from bot.instruments.wording.names import names_of
from bot.language import N_
from bot.reports.export.columns import value_labels
from bot.reports.export.dataset import OLDEST, Dataset, Exported, Record
from bot.reports.export.json_file import write_list
from bot.reports.result import Result
from bot.reports.rules import rule_words

Json = dict[str, Any]
Naming = Callable[[Json], str]  # how a reference names a resource

LOINC = "http://loinc.org"
ICF = "http://hl7.org/fhir/sid/icf"
OWN = "urn:rehabot"
_EXTENSION = "http://hl7.org/fhir/StructureDefinition"
# An extension is named by a URL, which need not resolve. No one can own this host.
_DAY = "https://rehabot.invalid/fhir/StructureDefinition/day"
_TERMS = "http://terminology.hl7.org/CodeSystem"
_STATUS = {"completed": "completed", "in_progress": "in-progress", "incomplete": "stopped"}


def write_fhir(dataset: Dataset, file: IO[bytes]) -> None:
    """Write the whole export as one FHIR transaction Bundle, in JSON."""
    entries = map(entry, chain.from_iterable(groups(dataset, _urn)))
    file.write(b'{"resourceType": "Bundle", "type": "transaction"')
    if first := next(entries, None):
        file.write(b', "entry": ')
        write_list(chain([first], entries), file)
    file.write(b"}\n")


def entry(resource: Json) -> Json:
    """Wrap a resource as a Bundle entry that PUTs it."""
    return {
        "fullUrl": _urn(resource),
        "resource": resource,
        "request": {"method": "PUT", "url": address(resource)},
    }


def _pruned(value: Any) -> Any:
    """Return the value without nulls or empty texts, lists and objects, which FHIR forbids."""
    if isinstance(value, dict):
        pairs = ((key, _pruned(each)) for key, each in value.items())
        return {key: each for key, each in pairs if each not in (None, "", [], {})}
    return [each for each in map(_pruned, value) if each] if isinstance(value, list) else value


def _resource(dataset: Dataset, kind: str, *names: object) -> Json:
    """Start a resource with only its type, and an id that is the same for the same names."""
    return {"resourceType": kind, "id": str(dataset.uuid(kind, *names))}


def _urn(resource: Json) -> str:
    """Return the address by which a bundle refers to this resource."""
    return f"urn:uuid:{resource['id']}"


def address(resource: Json) -> str:
    """Return a resource's path on a server: `Type/id`."""
    return f"{resource['resourceType']}/{resource['id']}"


def _codings(*pairs: tuple[str, str | None]) -> list[Json]:
    """Return a FHIR Coding for each pair of system and code, except those without a code."""
    return [{"system": system, "code": code} for system, code in pairs if code]


def groups(dataset: Dataset, name: Naming) -> Iterator[list[Json]]:
    """Yield the export's FHIR resources in groups, each after the resources that it refers to.

    A group is a questionnaire, a person, or a response with its scores. `name` gives the text by
    which one resource refers to another.
    """
    yield from ([_pruned(_questionnaire(dataset, each))] for each in dataset.editions)
    seen: set[str] = set()
    for record in dataset:
        patient = _patient(dataset, record)
        source = _source(dataset, record, patient, name)
        rater = _practitioner(dataset, record) if record.result.rater else None
        for person in filter(None, (patient, source, rater)):
            if person["id"] not in seen:
                seen.add(person["id"])
                yield [_pruned(person)]
        response = _response(dataset, record)
        response |= {"subject": {"reference": name(patient)}, "source": {"reference": name(source)}}
        if rater:
            response["author"] = {"reference": name(rater)}
        result = record.result
        scores = [_observation(dataset, result, each, response, name) for each in result.scores]
        yield _pruned([response, *scores])


def addresses_of(dataset: Dataset, result: Result) -> list[str]:
    """Return the `Type/id` paths of this result's QuestionnaireResponse and Observations."""
    scores = [_resource(dataset, "Observation", result.id, s.id) for s in result.instrument.scores]
    return list(map(address, [_resource(dataset, "QuestionnaireResponse", result.id), *scores]))


def _patient(dataset: Dataset, record: Record) -> Json:
    """Return the record's FHIR Patient, identified by the clinic's code or its pseudonym."""
    system = f"urn:uuid:{dataset.uuid('patient codes')}"
    return _resource(dataset, "Patient", record.patient_id) | {
        "identifier": [{"system": system, "value": record.result.patient}],
        "name": [{"text": record.name}],
    }


def _source(dataset: Dataset, record: Record, patient: Json, name: Naming) -> Json:
    """Return the resource for whoever answered: the patient, a clinician or a caregiver."""
    result = record.result
    if result.series == "patient":
        return patient
    if result.series == "clinician":
        return _practitioner(dataset, record)
    return _resource(dataset, "RelatedPerson", record.patient_id, result.conversation) | {
        "patient": {"reference": name(patient)},
        "relationship": [{"text": dataset.words(N_("Caregiver"))}],
    }


def _practitioner(dataset: Dataset, record: Record) -> Json:
    """Return the record's rater as a FHIR Practitioner."""
    return _resource(dataset, "Practitioner", record.assessor) | {
        "name": [{"text": record.assessor}]
    }


def _canonical(instrument: Instrument) -> str:
    """Return the URL that names this edition's Questionnaire."""
    return f"{OWN}:questionnaire:{instrument.id}:{instrument.edition}"


def _system(instrument: Instrument) -> str:
    """Return the URN of the code system for this flow's items and scores."""
    return f"{OWN}:flow:{instrument.id}"


def _variant(dataset: Dataset, instrument: Instrument) -> Json:
    """Return a FHIR Coding's `version` field for this edition, or {} if it has no variants.

    A variant is an edition whose scale was changed without a new version, so its codes are reused.
    """
    return {"version": instrument.edition} if instrument.edition in dataset.variants else {}


def _questionnaire(dataset: Dataset, instrument: Instrument) -> Json:
    """Return one edition of an instrument as a FHIR Questionnaire."""
    _ = dataset.words
    describe = Describer(instrument, _, "patient")
    recall = describe.label(instrument.recall) if instrument.recall else None
    shown = (names_of(instrument, item, _.language, "patient") for item in instrument.items)
    names = dict.fromkeys(name for each in shown for name in each)
    wording = _("Wording: {names}", names=_.join(list(names)))
    items = [item for item in instrument.items if not item.routing]
    return _resource(dataset, "Questionnaire", instrument.edition) | {
        "url": _canonical(instrument),
        "version": str(instrument.version),
        "title": describe.label(instrument.name),
        "status": "active",
        "subjectType": ["Patient"],
        "description": " · ".join(
            filter(None, [recall, wording, dataset.variant_note(instrument)])
        ),
        "copyright": instrument.rights,
        "code": _codings((LOINC, instrument.loinc), (f"{OWN}:flow", instrument.id)),
        "item": [_question(dataset, instrument, item) for item in items],
    }


def _is_coded(instrument: Instrument, item: Item) -> bool:
    """Whether the item's answers are exported as codings rather than as integers."""
    # As plain integers, "not specified" and "not applicable" would invite summing.
    return bool(item.options or instrument.unrated)


def _question(dataset: Dataset, instrument: Instrument, item: Item) -> Json:
    """Return an item as a Questionnaire's item: a choice, or an integer with its limits."""
    text = Describer(instrument, dataset.words, "patient").label(item.ask)
    if dataset.is_grouped(item):
        text += f" ({OLDEST} = {value_labels(dataset, instrument, item)[OLDEST]})"
    question = {
        "linkId": item.id,
        "code": _codings((LOINC, item.loinc), (ICF, item.icf), (_system(instrument), item.id)),
        "text": text,
    }
    if item.is_reading:
        return question | _reading_question(dataset, instrument, item)
    if not _is_coded(instrument, item):
        ends = {"minValue": item.values[0], "maxValue": item.values[-1]}
        limits = [{"url": f"{_EXTENSION}/{name}", "valueInteger": n} for name, n in ends.items()]
        return question | {"type": "integer", "extension": limits}
    options = []
    for value in item.values:
        weight = {"url": f"{_EXTENSION}/ordinalValue", "valueDecimal": value}
        extension = [weight] if instrument.scores else []
        options.append(_answer(dataset, instrument, item, value) | {"extension": extension})
    options += [_answer(dataset, instrument, item, each.value) for each in instrument.unrated]
    return question | {"type": "choice", "answerOption": options}


def _reading_question(dataset: Dataset, instrument: Instrument, item: Item) -> Json:
    """Return the type and limits of a measure, a date, a text or several choices."""
    if item.kind == "several":
        codes = [*(option.code for option in item.options), NONE_TICKED]
        options = [_tick(dataset, instrument, item, code) for code in codes]
        return {"type": "choice", "repeats": True, "answerOption": options}
    if item.kind == "text":
        return {"type": "text", "maxLength": MAX_CHARACTERS}
    if item.kind == "date":
        return {"type": "date"}
    if item.unit_label:
        return {"type": "quantity"}
    ends = {"minValue": item.min, "maxValue": item.max}
    limits = [{"url": f"{_EXTENSION}/{name}", "valueDecimal": n} for name, n in ends.items()]
    return {"type": "decimal", "extension": limits}


def _tick(dataset: Dataset, instrument: Instrument, item: Item, code: str) -> Json:
    """Return one of several choices, or "none", as a FHIR answer."""
    _ = dataset.words
    label = kind_of(item).entries().get(code)
    words = Describer(instrument, _, "clinician").label(label) if label else _("None of these")
    coding = {"system": f"{_system(instrument)}:{item.id}", "code": code, "display": words}
    return {"valueCoding": coding | _variant(dataset, instrument)}


def _answers(dataset: Dataset, instrument: Instrument, item: Item, given: Exported) -> list[Json]:
    """Return an item's FHIR answers: one for each tick, or one that says "none", or its value."""
    if isinstance(given, list):
        return [_tick(dataset, instrument, item, code) for code in given or [NONE_TICKED]]
    if isinstance(given, str):
        return [{"valueDate" if item.kind == "date" else "valueString": given}]
    if given is None or item.kind != "measure":
        return [_answer(dataset, instrument, item, given)]
    if item.unit_label:  # a clinic's own words, for which no UCUM code is known
        unit = item.unit_label.to(dataset.words.language)
        return [{"valueQuantity": {"value": given, "unit": unit}}]
    return [{"valueDecimal": given}]


def _answer(dataset: Dataset, instrument: Instrument, item: Item, value: float | None) -> Json:
    """Return an item's value as a FHIR answer: a `valueCoding` or a `valueInteger`.

    A missing value gives a `valueInteger` of None, which is pruned before the export is written.
    """
    if value is None or not _is_coded(instrument, item):
        return {"valueInteger": value}
    options = (*item.options, *instrument.unrated)
    loinc = next((option.loinc for option in options if option.value == value), None)
    coding = _codings((LOINC, loinc), (f"{_system(instrument)}:{item.id}", str(value)))[0]
    coding |= {} if loinc else _variant(dataset, instrument)
    return {"valueCoding": coding | {"display": value_labels(dataset, instrument, item).get(value)}}


def _when(dataset: Dataset, result: Result) -> str | None:
    """Return the result's local ISO time, or only its day, or None if de-identified."""
    if dataset.deidentified:
        return None
    at = dataset.local(result.at)
    return (at if result.has_time else at.date()).isoformat()


def _response(dataset: Dataset, record: Record) -> Json:
    """Return a result as a QuestionnaireResponse, as yet without its subject and source."""
    result = record.result
    instrument = record.result.instrument
    tags: list[tuple[str, str]] = [
        (f"{OWN}:respondent", result.respondent),
        (f"{OWN}:origin", result.origin),
    ]
    tags += [(f"{OWN}:support", "pictures")] * result.pictures
    return _resource(dataset, "QuestionnaireResponse", result.id) | {
        "meta": {"tag": _codings(*tags)},
        "extension": [{"url": _DAY, "valueInteger": record.day}],
        "questionnaire": _canonical(instrument),
        "status": _STATUS[result.status],
        "authored": _when(dataset, result),
        "item": [
            {"linkId": key, "answer": _answers(dataset, instrument, instrument.item(key), given)}
            for key, given in record.answers.items()
        ],
    }


def _observation(
    dataset: Dataset, result: Result, scored: Scored, response: Json, name: Naming
) -> Json:
    """Return one score as a FHIR Observation."""
    _ = dataset.words
    instrument = result.instrument
    score = scored.score
    describe = result.describer(_)
    items = instrument.items_of(score)
    icf = items[0].icf if len(items) == 1 and score.rule != "count" else None
    own = {"system": _system(instrument), "code": score.id} | _variant(dataset, instrument)
    observation: Json = _resource(dataset, "Observation", result.id, score.id) | {
        "status": "final" if result.status == "completed" else "preliminary",
        "category": [{"coding": _codings((f"{_TERMS}/observation-category", "survey"))}],
        "code": {
            "coding": [*_codings((LOINC, score.loinc), (ICF, icf)), own],
            "text": f"{describe.label(result.name)} · {describe.label(score.name)}",
        },
        "subject": response["subject"],
        "performer": [response["source"]],
        "effectiveDateTime": response["authored"],
        "derivedFrom": [{"reference": name(response)}],
        "method": {"text": rule_words(instrument, score, _)},
        "note": [{"text": dataset.variant_note(instrument)}],
    }
    if scored.value is None:
        absent = _codings((f"{_TERMS}/data-absent-reason", "unknown"))
        return observation | {"dataAbsentReason": {"coding": absent, "text": _("no score")}}
    unit = {"unit": "score", "system": "http://unitsofmeasure.org", "code": "{score}"}
    observation["valueQuantity"] = {"value": scored.value, **unit}
    if band := scored.band:
        coding = _codings((f"{_system(instrument)}:{score.band_id}", band.id))
        observation["interpretation"] = [{"coding": coding, "text": describe.label(band.label)}]
    if scored.prorated:
        observation["note"] += [{"text": _("prorated from {n} answers", n=len(scored.rated))}]
    elif score.missing == "rated":
        observation["note"] += [{"text": _("{n} rated", n=len(scored.rated))}]
    return observation
