"""Cells to dates, numbers, durations and labels. Each module settles its doubts by column."""
