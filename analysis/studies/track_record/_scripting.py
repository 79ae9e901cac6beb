"""A track record as plain values. Scripts rely on these keys."""

from dataclasses import asdict

from analysis.studies.policy.replay import Replay
from analysis.studies.track_record.study import TrackRecord, Trial
from equipment.columns import HOURS_PER_UNIT
from fmdsite.display import known

Json = dict[str, object]


def track_record_json(record: TrackRecord, unit: str) -> Json:
    """Periods are in `unit`. With too short a history, the lists are empty and the rest null."""
    found: Json = {
        "unit": unit,
        "days": record.days,
        "too_short": not record.trials,
        "cuts": [_cut(trial) for trial in record.trials],
    }
    if not record.trials or record.advised_on is None:
        blank = dict.fromkeys(("riskiest", "failures", "brier", "brier_by_mtbf", "advice"))
        return found | {"calibration": []} | blank
    bands = {name: column.tolist() for name, column in asdict(record.calibration).items()}
    return found | {
        "calibration": [
            dict(zip(bands, band, strict=True)) for band in zip(*bands.values(), strict=True)
        ],
        "riskiest": record.riskiest and asdict(record.riskiest),
        "failures": {"expected": record.expected, "actual": record.actual},
        "brier": record.brier(),
        "brier_by_mtbf": record.brier("by_mtbf"),
        "advice": {
            "date": record.advised_on.date().isoformat(),
            "advised": len(record.replays),
            "replayed": len(record.valid_replays),
            "promised": record.promised,
            "gain": record.gain,
            "saving": record.saving if record.valid_replays else None,
            "equipment": [_replay(one, unit) for one in record.replays],
        },
    }


def _cut(trial: Trial) -> Json:
    return {
        "date": trial.cut.date().isoformat(),
        "machines": len(trial.machines),
        "expected": trial.expected,
        "actual": trial.actual,
    }


def _replay(replay: Replay, unit: str) -> Json:
    return {
        "code": replay.code,
        "period": replay.period / HOURS_PER_UNIT[unit],
        "failures": replay.failures,
        "promised": known(replay.promised),
        "gain": known(replay.gain),
        "saving": known(replay.saving),
        "not_replayed": replay.invalid and replay.invalid.value,
    }
