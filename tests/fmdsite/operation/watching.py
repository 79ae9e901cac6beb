"""Waiting for another process."""

import time

import pytest


def line_with(process, text):
    earlier = []
    for line in process.stdout:
        if text in line:
            return line
        earlier.append(line)
    return pytest.fail(f"the process ended without printing {text!r}:\n{''.join(earlier)}")


def eventually(condition):
    for _attempt in range(2400):
        if result := condition():
            return result
        time.sleep(0.05)
    return pytest.fail("it never happened")
