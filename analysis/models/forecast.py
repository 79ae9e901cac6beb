"""Series to forecast."""
