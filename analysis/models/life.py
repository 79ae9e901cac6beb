"""The choice of law and method, kept with an equipment."""
