"""Pages that analyse. Each module ends with its routes."""
