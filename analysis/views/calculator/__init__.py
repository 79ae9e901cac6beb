"""The Calculator, from values or from a law's parameters."""
