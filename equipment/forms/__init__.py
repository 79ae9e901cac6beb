"""Forms that edit the record."""
