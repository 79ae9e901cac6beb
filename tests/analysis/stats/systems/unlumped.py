"""A second chain, written apart from the product's: every unit is named, and matrices are dense."""

import numpy as np


def unlumped(group):
    """The generator of a group of units, and which of its states are up. State 0 is all good."""
    units, need, miss = group.members, group.need, group.switch_failure
    states, arrows = [()], []
    for queue in states:
        good = [at for at in range(len(units)) if at not in queue]
        running, waiting = (good[:need], good[need:]) if group.cold else (good, [])
        ways = [
            (tuple(other for other in queue if other != at), 1 / units[at].mttr)
            for at in queue[: group.crews]
        ]
        for at in running:
            for missed in range(len(waiting) + 1):
                chance = miss**missed * (1 - miss if missed < len(waiting) else 1)
                ways.append(((*queue, at, *waiting[:missed]), chance / units[at].mtbf))
        for after, rate in ways:
            if rate and after not in states:
                states.append(after)
            arrows += [(states.index(queue), states.index(after), rate)] if rate else []
    generator = np.zeros((len(states), len(states)))
    for source, target, rate in arrows:
        generator[source, target] += rate
        generator[source, source] -= rate
    return generator, np.array([len(units) - len(queue) >= need for queue in states])


def stationary(generator):
    size = len(generator)
    equations = np.vstack([generator.T, np.ones(size)])
    return np.linalg.lstsq(equations, np.eye(size + 1)[-1])[0]
