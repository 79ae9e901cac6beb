"""The number of this release. The wheel takes its own from here."""

VERSION = "0.2.0"
