"""How often `propose` is right, on real work orders that its word lists and rules never saw.

Run `python -m tests.benchmarks.tagging`. The English orders were tagged word by word by the
annotators of nlp-tlp/mwo2kg-and-echidna (Apache-2.0). A seeded third was used for tuning, and the
rest only to score. Of the machine shop (Adamkhald/gmao), the earlier half was used for tuning.
"""

import random
import re
import tomllib
from difflib import SequenceMatcher
from pathlib import Path

import numpy as np
import pandas as pd

from equipment.columns import label_key
from equipment.tagging import SURE_ENOUGH, propose
from tests.reference import ROOT

REAL = ROOT.parent / "shared" / "real"
BANDS = [0, SURE_ENOUGH, 0.7, 0.85, 1.01]


def tagged_orders():
    """Those for tuning and those held out, each a list of (word, tag)."""
    blocks = re.split(r"\n\s*\n", (REAL / "tagged-words-en.txt").read_text("utf-8"))
    orders = [
        [line.rsplit(" ", 1) for line in block.splitlines() if line.strip()]
        for block in blocks
        if block.strip()
    ]
    random.Random(15).shuffle(orders)
    return orders[: len(orders) // 3], orders[len(orders) // 3 :]


def head_noun(order):
    """The last word of the first run of words that are tagged as items."""
    head = ""
    for word, tag in order:
        letters = re.findall("[a-z]+", word)
        if tag.endswith("-Item") and letters:
            head = letters[-1]
        elif head:
            break
    return head


def is_same_word(typed, shown):
    """Allows for the plural, the abbreviation or the typing error that the tagger mended."""
    stem = re.sub("(ies|es|s)$", "", typed)
    is_cut = len(stem) > 2 and shown.startswith(stem)
    return typed == shown or is_cut or SequenceMatcher(None, typed, shown).ratio() >= 0.8


def english(orders):
    """For each order that names an item: whether its head noun is in the name, and is its head."""
    texts = [" ".join(word for word, _tag in order).replace(" n't", "n't") for order in orders]
    texts = [text.replace("item_id", "AB123") for text in texts]  # the authors' mask for a code
    found = propose(pd.DataFrame({"description": texts, "component": "", "mode": ""}))
    found["head"] = [head_noun(order) for order in orders]
    found = found[found["head"] != ""]
    matches = [
        [is_same_word(head, word) for word in re.findall("[a-z]+", name)] * (len(name.split()) <= 4)
        for head, name in zip(found["head"], found["component"], strict=True)
    ]
    return found.assign(
        right=[any(each) for each in matches], last=[any(each[-1:]) for each in matches]
    )


def other_trades(language):
    heads = tomllib.loads(Path(__file__).with_name("tagging_trades.toml").read_text("utf-8"))
    texts, nouns = zip(*heads[language].items(), strict=True)
    found = propose(pd.DataFrame({"description": texts, "component": "", "mode": ""}))
    words = [map(label_key, re.findall(r"\w+", name)) for name in found["component"]]
    right = [label_key(noun) in own for noun, own in zip(nouns, words, strict=True)]
    return found.assign(text=texts, right=right)


def machine_shop():
    path = REAL / "machine-shop-parts.csv"
    table = pd.read_csv(path, sep=";", encoding="cp1252", dtype=str).fillna("")
    names = {"Résumé intervention": "description", "Organe": "component", "Cause": "cause"}
    rows = table.rename(columns=names | {"Désignation": "machine"})
    dates = pd.to_datetime(table["Date intervention"], dayfirst=True)
    return rows[[*names.values(), "machine"]].assign(mode="", is_later=dates >= dates.median())


def filled(rows, hidden):
    """For each row whose label is hidden: whether it is given back."""
    found = propose(rows.assign(component=rows["component"].mask(hidden, "")))
    found["right"] = found["component"].map(label_key) == rows["component"].map(label_key)
    return found.assign(is_later=rows["is_later"])[hidden & (rows["component"] != "")]


def halves(rows, labelled=0.5, draws=10):
    hidden = (np.random.default_rng(seed).random(len(rows)) > labelled for seed in range(draws))
    return pd.concat([filled(rows, each) for each in hidden], ignore_index=True)


def calibration(found):
    bands = found.groupby(pd.cut(found["confidence"], BANDS, right=False), observed=True)
    table = bands.agg(share=("right", "size"), said=("confidence", "mean"), right=("right", "mean"))
    return table.assign(share=table["share"] / len(found)).round(2)


def main():
    for name, orders in zip(("tuning", "held out"), tagged_orders(), strict=True):
        found = english(orders)
        right, last = found["right"].mean(), found["last"].mean()
        print(f"English, {name}, {len(found)} orders: {right:.1%}; as its last word {last:.1%}")
    print(calibration(found))
    for language in ("english", "french"):
        found = other_trades(language)
        print(f"Other trades, {language}, model-labelled: {found['right'].sum()} of {len(found)}")
    rows = machine_shop()
    found = halves(rows)
    cases = {
        "a random half labelled": found,
        "the same, scored on the later rows": found[found["is_later"]],
        "the later rows alone, half labelled": halves(rows[rows["is_later"]]),
        "the earlier half labelled": filled(rows, rows["is_later"]),
        "a random half, text alone": halves(rows.drop(columns=["cause", "machine"])),
        "a random tenth labelled": halves(rows, labelled=0.1),
    }
    for case, scored in cases.items():
        print(f"French, {case}: {scored['right'].mean():.1%}")
    print(calibration(found))


if __name__ == "__main__":
    main()
