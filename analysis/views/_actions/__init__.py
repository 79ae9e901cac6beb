"""The Actions pages."""
