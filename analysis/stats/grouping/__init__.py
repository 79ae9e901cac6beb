"""Jobs that share the stops of a line. Importing `genetic` or its users loads pymoo."""
