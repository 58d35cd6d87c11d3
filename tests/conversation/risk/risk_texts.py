"""The texts that the risk check is trained and tested on, all model-written and model-labelled."""

from pathlib import Path

from bot.instruments.loader import Library
from bot.instruments.model import Instrument

HERE = Path(__file__).parent


def labelled(name):
    """The label and text of each line of the files in risk_examples/ that start with a name."""
    paths = sorted((HERE / "risk_examples").glob(f"{name}*.tsv"))
    return [line.split("\t") for path in paths for line in path.read_text("utf-8").splitlines()]


def cases(name):
    first, *others = sorted((HERE / "risk_cases").glob(f"{name}*.txt"))
    return [line for path in (first, *others) for line in path.read_text("utf-8").splitlines()]


def labels(node):
    """Every wording of every option, level and site below a node of a flow."""
    if isinstance(node, dict):
        yield from node.get("also", ())
        if label := node.get("label"):
            for words in filter(None, (label, label.get("caregiver"))):
                yield from (words["en"], words["zh"])
        node = list(node.values())
    if isinstance(node, list | tuple):
        for child in node:
            yield from labels(child)


def option_labels():
    instruments = [flow for flow in Library().all() if isinstance(flow, Instrument)]
    return {text for flow in instruments for text in labels(flow.model_dump()["items"])}
