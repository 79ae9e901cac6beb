"""One module a resource. Each has a `router`, and is found by that name."""
