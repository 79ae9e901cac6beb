"""What the record means: statistics, studies, charts and reports."""
