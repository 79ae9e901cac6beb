"""What the product would have said at past dates of a history, against what followed."""

from analysis.studies.track_record.study import TrackRecord, days_needed, track_record

__all__ = ["TrackRecord", "days_needed", "track_record"]
