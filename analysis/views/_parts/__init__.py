"""A part's page, and the grid of costs."""
