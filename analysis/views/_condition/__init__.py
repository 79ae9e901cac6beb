"""The pages of condition monitoring."""
