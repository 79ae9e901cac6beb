"""The plan of tasks: its list, its 52 weeks, what is due, and the forms that change it."""
