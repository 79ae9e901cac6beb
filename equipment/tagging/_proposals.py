"""From a table of texts and labels to a table of proposals."""

import re
from collections.abc import Callable

import pandas as pd

from equipment.columns import label_key

SURE_ENOUGH = 0.5  # the confidence from which a study may use a proposal

_WORK = {
    "replaced": "repla|rempla|chang|renew|swap|c/o",
    "adjusted": "adjust|regl|tighten|resserr|calibr",
    "cleaned": "clean|nettoy",
    "inspected": "inspect|check|verif|controle",
    "lubricated": "greas|lubric|graiss|lubrif",
    "repaired": "repair|repar|weld|fix",
}
_MODES = {
    "leak": "leak",
    "broken": "broke|snapped",
    "crack": "crack",
    "worn": "worn",
    "fault": "fault|fail|u/s",
    "fuite": "fuite",
    "casse": "casse",
    "usure": "usure|usee?s?$",
    "défaut": "defaut|panne$|hs$",
}
_SIDES = {"left": "left$|l/?hs?$|gauche$", "right": "right$|r/?hs?$|droite?$"}
_BREAK = re.compile(r"(on|in|at|to|and|of|the|not|is|out|for|et|sur|la|le|les|du|des|\W+|\d+)$")


def propose(rows: pd.DataFrame, *, progress: Callable[[float], None] | None = None) -> pd.DataFrame:
    """Each row's recorded `component` and `mode`, else the best proposal, with its confidence."""
    codes, texts = pd.factorize(rows["description"].fillna(""))
    columns = ["component", "mode", "work_done", "side"]
    found = pd.DataFrame([_read(text) for text in texts], columns=columns, dtype="str")
    found = found.take(codes).set_axis(rows.index)
    for label, confidence in (("component", "confidence"), ("mode", "mode_confidence")):
        recorded = rows[label].fillna("") != ""
        found[confidence] = (0.6 * (found[label] != "")).mask(recorded, 1.0)
        found[label] = found[label].mask(recorded, rows[label])
    if progress:
        progress(1.0)
    return found


def _read(text: str) -> tuple[str, str, str, str]:
    """The component is the first run of words that are neither work nor faults."""
    name: list[str] = []
    mode = work = side = ""
    ended = False
    for word in re.findall(r"[\w/]+|[^\w\s']", text.lower()):
        key = label_key(word)
        done, fault, hand = (_meaning(key, words) for words in (_WORK, _MODES, _SIDES))
        work, mode, side = work or done, mode or fault, side or hand
        if done or fault or _BREAK.match(key):
            ended = bool(name)
        elif not (ended or hand or key in ("de", "d", "l")):
            name.append(word)
    return " ".join([side, *name[:3]]).strip() if name else "", mode, work, side


def _meaning(key: str, words: dict[str, str]) -> str:
    return next((meaning for meaning, start in words.items() if re.match(start, key)), "")
