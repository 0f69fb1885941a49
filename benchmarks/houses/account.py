"""What report.json's `sentences` say of a demand that the judge found broken."""
import re
from typing import Any

Sentence = dict[str, Any]


def is_admitted(words: str, sentences: list[Sentence]) -> bool:
    """Whether the product itself says that the demand's sentence was not applied, or not always obeyed."""
    return any(
        sentence["status"] != "applied" or sentence.get("obeyed", 0) < sentence.get("labels", 0)
        for sentence in sentences_with(words, sentences)
    )


def sentences_with(words: str, sentences: list[Sentence]) -> list[Sentence]:
    whole = [sentence for sentence in sentences if quotes(words, sentence["text"])]
    # A table's row may be reported with the columns' headings between its cells.
    return whole or [
        sentence for sentence in sentences if all(quotes(cell, sentence["text"]) for cell in words.split("|"))
    ]


def quotes(words: str, text: str) -> bool:
    return _plain(words) in _plain(text)


def _plain(text: str) -> str:
    return " " + " ".join(re.findall(r"\w+", text.lower())) + " "
