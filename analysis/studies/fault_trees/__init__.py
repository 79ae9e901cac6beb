"""Fault trees: how they are kept, edited and exchanged, and what they say."""
