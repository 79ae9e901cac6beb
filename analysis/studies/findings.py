"""What travels with a result to say how far it can be trusted."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    """`code` is stable, for scripts. `message` says what was seen and `remedy` what to do."""

    code: str
    message: str
    remedy: str
    warning: bool = True  # false for what is worth knowing but casts no doubt on a figure
