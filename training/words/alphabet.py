"""The characters that the reader knows. The first stands for none."""

import string
import unicodedata

ALPHABET = "\0 " + string.digits + string.ascii_letters + ".,:;'\"()[]-+=/?!%&°«»àâäçèéêëîïôöùûüßÄÉÖÜ"
BLANK, SPACE = 0, 1
LOOK_ALIKES = str.maketrans({"’": "'", "‘": "'", "“": '"', "”": '"', "–": "-", "œ": "oe"})


def encoded(text: str) -> list[int] | None:
    """An accent that the alphabet lacks is left off. None if the text has any other character that it lacks."""
    letters = [
        letter if letter in ALPHABET else unicodedata.normalize("NFD", letter)[0]
        for letter in text.translate(LOOK_ALIKES)
    ]
    return [ALPHABET.index(letter) for letter in letters] if set(letters) <= set(ALPHABET) else None
