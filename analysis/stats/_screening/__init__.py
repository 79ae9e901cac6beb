"""Multiple testing over a plant, for places that fail more, or sooner, than chance allows.

A place is a machine, or one of its faults. It is counted in days on which it failed, since the rows
of one day may be one job, and it is timed by its plant's activity rather than by the calendar.
"""
