"""Jobs that share the stops of a line."""
