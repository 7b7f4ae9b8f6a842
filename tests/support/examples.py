"""How many examples a property test tries. YOHEKI_EXAMPLES lengthens every one in proportion."""

import os

from hypothesis import settings

EXAMPLES = int(os.environ.get("YOHEKI_EXAMPLES", 40))


def one_in(number):
    """Hypothesis settings for a test whose examples are slow: it tries that share of the usual count."""
    return settings(max_examples=max(EXAMPLES // number, 1))
