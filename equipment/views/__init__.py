"""Pages that list and edit the record."""
