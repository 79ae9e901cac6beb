"""Whether a column of failure modes, headed "Problem" or "Panne", holds labels or text."""

import numpy as np
import pandas as pd

_SAMPLED = 500
_LONGEST_LIST = 20


def usual_words(texts: pd.Series) -> float:
    """The median number of words in the distinct texts."""
    distinct = texts[texts != ""].unique()[:_SAMPLED]
    return float(np.median([len(text.split()) for text in distinct] or [0]))


def is_free_text(texts: pd.Series) -> bool:
    """Sentences that seldom come back, and so name no modes."""
    written = texts[texts != ""]
    is_varied = written.nunique() > max(_LONGEST_LIST, 0.3 * len(written))
    return is_varied and usual_words(written) >= 2.5
