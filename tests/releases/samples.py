"""What each release left behind: its data, and what it offered to programs."""

from tests.reference import DATA

RELEASES = sorted((DATA / "releases").iterdir())
