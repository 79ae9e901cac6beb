"""Results kept between requests, which follow every change to what they were worked out from.

`triggers` makes the database itself stamp each change, `stamps` reads those stamps, and `store`
hands a result back only under the stamp that it was kept with.
"""

from fmdsite.caching.stamps import Topic, machine_stamps, plant_stamp
from fmdsite.caching.store import forget_everything, remembered, updated

__all__ = ["Topic", "forget_everything", "machine_stamps", "plant_stamp", "remembered", "updated"]
