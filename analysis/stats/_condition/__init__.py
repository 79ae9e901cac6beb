"""Condition monitoring: degradation paths, time to a threshold, failure-finding intervals."""
