"""Components, modes and work done that `equipment.tagging` reads in the descriptions.

A proposal is stored beside the recorded label, never in its place: imports, exports and their
undoing do not know of it. `labels` says which of the two counts.
"""
