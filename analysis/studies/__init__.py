"""One module a question: each picks rows, calls the statistics and attaches findings."""
