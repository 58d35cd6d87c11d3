"""Makes bot/conversation/risk/read-soon.json: `python -m tools.train_risk_model`.

It learns from risk_examples/train*.tsv, risk_cases/ and the wording of the questionnaires' options.
"""

import json
from collections import Counter

import numpy as np

from bot.conversation.risk.model import WEIGHTS, features, tokens
from bot.conversation.risk.phrases import fold
from tests.conversation.risk.risk_texts import cases, labelled, option_labels

FOLDS = 5
# The threshold flags this share of the hard harmless examples that were left out of training.
FALSE_ALARMS = 0.115
# Flagging an ordinary answer is worse than flagging a harmless message that sounds alarming.
ORDINARY_WEIGHT = 4
PENALTY = 0.1
STEPS = 200


def examples():
    """Each text, and whether someone should read it."""
    found = dict.fromkeys(cases("self_harm") + cases("emergency") + cases("read_soon"), True)
    found |= {text: label != "harmless" for label, text in labelled("train")}
    return found | dict.fromkeys(cases("everyday") + sorted(option_labels()), False)


def fit(rows, columns, values, wanted):
    """Logistic regression with an L2 penalty, by accelerated gradient descent."""
    size = columns.max() + 1
    weights, bias = np.zeros(size), 0.0
    speed, bias_speed = np.zeros(size), 0.0
    # Each weight's step is bounded by how much of the data it touches.
    reach = np.bincount(rows, np.abs(values), len(wanted))
    step = 1 / (np.bincount(columns, np.abs(values) * reach[rows], size) / 2 + PENALTY)
    for _ in range(STEPS):
        ahead, bias_ahead = weights + 0.95 * speed, bias + 0.95 * bias_speed
        scores = np.bincount(rows, values * ahead[columns], len(wanted)) + bias_ahead
        errors = 1 / (1 + np.exp(-scores)) - wanted
        slope = np.bincount(columns, values * errors[rows], size) + PENALTY * ahead
        speed = 0.95 * speed - step * slope
        bias_speed = 0.95 * bias_speed - 2 * errors.mean()
        weights, bias = weights + speed, bias + bias_speed
    return weights


def learn(samples):
    """A weight for each feature seen twice. One that tells the classes apart is penalised less."""
    seen = [Counter(f for found, risk in samples if risk == k for f in found) for k in (0, 1)]
    names = sorted(name for name, count in (seen[0] + seen[1]).items() if count > 1)
    column = {name: index for index, name in enumerate(names)}
    counts = np.array([[each[name] + 1 for name in names] for each in seen])
    shares = counts / counts.sum(axis=1, keepdims=True)
    scale = 0.5 + np.abs(np.log(shares[1] / shares[0]))
    cells = [(r, column[f]) for r, (found, _) in enumerate(samples) for f in found if f in column]
    rows, columns = np.array(cells).T
    lengths = np.sqrt([len(found) for found, _ in samples])
    wanted = np.array([risk for _, risk in samples], dtype=float)
    weights = fit(rows, columns, scale[columns] / lengths[rows], wanted) * scale
    return {n: round(float(w), 1) for n, w in zip(names, weights, strict=True) if abs(w) >= 0.15}


def samples():
    """Each example's features, whether it should be read, and how many times it counts."""
    ordinary = {*cases("everyday"), *option_labels(), *(t for _, t in labelled("train.answers"))}
    return [
        (found, risk, ORDINARY_WEIGHT if text in ordinary else 1)
        for text, risk in examples().items()
        if (found := sorted(features(tokens(fold(text)))))
    ]


def repeated(samples):
    return [(found, risk) for found, risk, times in samples for _ in range(times)]


def left_out_scores(samples):
    """Each example's score from a model that was trained without it."""
    scores = np.zeros(len(samples))
    for part in range(FOLDS):
        weights = learn(repeated(s for index, s in enumerate(samples) if index % FOLDS != part))
        scores[part::FOLDS] = [
            sum(weights.get(feature, 0) for feature in found) / len(found) ** 0.5
            for found, _, _ in samples[part::FOLDS]
        ]
    return scores


def threshold(samples):
    is_hard = [not risk and times == 1 for _, risk, times in samples]
    return round(float(np.quantile(left_out_scores(samples)[is_hard], 1 - FALSE_ALARMS)), 2)


if __name__ == "__main__":
    every = samples()
    model = {"threshold": threshold(every), "weights": learn(repeated(every))}
    WEIGHTS.write_text(json.dumps(model, ensure_ascii=False, indent=0) + "\n", "utf-8")
