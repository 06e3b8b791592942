"""Keys and keywords in any letter case. The names that users give are never changed."""

from collections.abc import Collection
from typing import Any


def spelt(word: Any, choices: Collection[str]) -> Any:
    """The one choice that `word` is in another case. Anything else is left for the caller to refuse."""
    if not isinstance(word, str) or word in choices:
        return word
    matches = [choice for choice in choices if choice.casefold() == word.strip().casefold()]
    # g may well be meant as gravity, and must not become the shear modulus.
    return matches[0] if len(matches) == 1 and word != "g" else word


def respelt(value: Any, choices: Collection[str]) -> Any:
    """A word, the words of a list or the keys of a table. Keys that would merge stay as they are."""
    if isinstance(value, list):
        return [spelt(word, choices) for word in value]
    if not isinstance(value, dict):
        return spelt(value, choices)
    table: dict[str, Any] = {}
    for key, item in value.items():
        proper = spelt(key, choices)
        table[key if proper in value or proper in table else proper] = item
    return table
