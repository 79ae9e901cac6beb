"""The process that `limits` starts: a tree on standard input, its solutions on standard output."""

import faulthandler
import pickle
import sys

from analysis.stats.fault_trees.diagrams import solutions

if __name__ == "__main__":
    logic, importance, seconds = pickle.load(sys.stdin.buffer)
    # Ends this process should its parent die. It needs no lock, which the library would hold.
    faulthandler.dump_traceback_later(seconds + 5, exit=True)
    for solution in solutions(logic, importance):
        sys.stdout.buffer.write(pickle.dumps(solution))
        sys.stdout.buffer.flush()
