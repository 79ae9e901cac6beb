"""The record: plants, their equipment, and what happened to it."""
