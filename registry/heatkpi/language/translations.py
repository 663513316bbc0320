"""Reads a text for readers, which may be a mapping by language such as {en: Heat, de: Wärme}."""

import re
from dataclasses import dataclass

from heatkpi.language.faults import Faults
from heatkpi.language.nodes import Node, Pairs, Scalar
from heatkpi.language.shapes import Schema, Words
from heatkpi.wording import quoted

_LANGUAGE = "[A-Za-z]{2}([-_][A-Za-z0-9]{2,8})*"


@dataclass(frozen=True)
class Prose:
    """Gives the text in `faults.language`, or else the first. `faults.translations` keeps all."""

    def read(self, node: Node, subject: str, faults: Faults) -> Scalar | None:
        if not isinstance(node, Pairs) or not node.pairs:
            return Words().read(node, subject, faults)
        texts: dict[str, Scalar] = {}
        for key, value in node.pairs:
            language = key.text.lower().replace("_", "-")
            if isinstance(value, Scalar) and value.is_empty and not _is_language(key):
                mend = "Put a text in quotes if it has a comma, or starts with a brace."
                faults.add(key, f"in {subject}, {quoted(key.text)} stands where a key must", mend)
            elif not _is_language(key):
                mend = "Write one text, or one for each language, as in {en: Heat, de: Wärme}."
                faults.add(key, f"in {subject}, {quoted(key.text)} is no code of a language", mend)
            elif language in texts:
                faults.add(key, f"{subject} has the language {language} twice", "Remove one.")
            elif text := Words().read(value, f"{subject} in {language}", faults):
                texts[language] = text
        if not texts:
            return None
        chosen = texts[best_match(texts, faults.language) or next(iter(texts))]
        faults.translations[chosen] = texts
        return chosen

    def schema(self) -> Schema:
        text = Words().schema()
        names = {"pattern": f"^{_LANGUAGE}$"}
        by_language = {"type": "object", "propertyNames": names, "additionalProperties": text}
        return {"anyOf": [text, by_language]}


def best_match(texts: dict[str, Scalar], language: str) -> str | None:
    """The key of the text for a language. A text in de-CH serves for de."""
    regional = (key for key in texts if key.partition("-")[0] == language)
    return language if language in texts else next(regional, None)


def _is_language(key: Scalar) -> bool:
    return bool(re.fullmatch(_LANGUAGE, key.text))
