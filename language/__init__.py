"""Words and numbers for people, in Japanese and English, from one catalogue."""

from .catalogue import LANGUAGES, Text, Words, named, put, say, system_language, topic
from .numbers import fixed, trimmed

__all__ = ["LANGUAGES", "Text", "Words", "fixed", "named", "put", "say", "system_language", "topic", "trimmed"]
