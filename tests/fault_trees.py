"""Fault trees for tests and benchmarks."""

from analysis.stats.fault_trees.logic import Gate, Logic


def explosive(pairs):
    """x₁y₁ + x₂y₂ + …, with every x met before any y: its diagram has 2^pairs nodes."""
    xs, ys = ([f"{letter}{n}" for n in range(pairs)] for letter in "xy")
    gates = {f"g{x}": Gate(2, (x, y)) for x, y in zip(xs, ys, strict=True)}
    gates |= {"xs": Gate(pairs, tuple(xs)), "top": Gate(1, ("xs", *gates))}
    return Logic("top", gates, dict.fromkeys(xs + ys, 0.1), {})


def open_psa(gates, data="", **events):
    """A file whose `gates` map names to formulas, and whose `events` map them to probabilities."""
    tree = "".join(f'<define-gate name="{name}">{one}</define-gate>' for name, one in gates.items())
    data += "".join(
        f'<define-basic-event name="{name}"><float value="{value}"/></define-basic-event>'
        for name, value in events.items()
    )
    return (
        f'<opsa-mef><define-fault-tree name="plant">{tree}</define-fault-tree>'
        f"<model-data>{data}</model-data></opsa-mef>"
    )


def formula(tag, *names, attributes=""):
    inputs = "".join(name if "<" in name else f'<event name="{name}"/>' for name in names)
    return f"<{tag} {attributes}>{inputs}</{tag}>"
