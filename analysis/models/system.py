"""Systems with redundancy."""
