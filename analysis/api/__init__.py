"""The JSON API. Its routes and keys are stable: add to them, never change them."""
