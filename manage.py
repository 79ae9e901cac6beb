#!/usr/bin/env python
"""Runs a command from a checkout; `fmd` does the same once installed."""

from fmdsite.cli import main

if __name__ == "__main__":
    main()
