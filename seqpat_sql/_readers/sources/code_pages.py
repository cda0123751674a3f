"""Guess the legacy code page of text that is not UTF-8.

charset-normalizer's statistics need prose, and a log has a few short labels. So the shape of the
words narrows the choice first, and the library decides among the pages that are left.
"""

import re

import charset_normalizer

# The pages that Windows and spreadsheets write, the most widely used first.
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp1257", "mac_roman", "cp850")
_OTHER_ALPHABET_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "koi8_r", "cp866")
# Each East Asian standard keeps its everyday characters in one block. Korean comes before
# Chinese because its block lies inside the Chinese one.
_EVERYDAY_CHARACTER_OF_PAGE = {
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "cp949": rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]",
    "gb18030": rb"[\xa1-\xa3\xa8\xb0-\xd7][\xa1-\xfe]",
    "euc_jp": rb"[\xa1-\xa5\xb0-\xcf][\xa1-\xfe]",
    "cp950": rb"[\xa1-\xc6].",
}
_ALPHABETS = {
    "cp1252": ("äöüßé", "àâæçéèêëîïôœùûü", "áéíñóúüªº", "áàâãçéêíóôõúªº", "àèéìòù", "åäöæøé"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("âçğıîöşûü",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}
_SAMPLE_BYTES = 65_536


def guess_code_page(sample: bytes) -> str | None:
    """The likeliest page for some lines that hold bytes above 127, or None if none fits."""
    if len(sample) > _SAMPLE_BYTES:
        sample = sample[:_SAMPLE_BYTES].rsplit(b"\n", 1)[0]
    if page := _east_asian_page(sample):
        return page
    # Accented letters stand among ASCII ones, whereas other alphabets fill whole words.
    words = re.findall(rb"(?<![A-Za-z\x80-\xff])[\x80-\xff]{2,}+(?![A-Za-z])", sample)
    if 2 * sum(map(len, words)) < len(re.findall(rb"[\x80-\xff]", sample)):
        return _latin_page(sample)
    pages = (*_OTHER_ALPHABET_PAGES, *_EVERYDAY_CHARACTER_OF_PAGE)
    text = b" ".join(dict.fromkeys(words))
    return _likeliest(text, _OTHER_ALPHABET_PAGES) or _likeliest(sample, pages)


def _likeliest(sample: bytes, pages: tuple[str, ...]) -> str | None:
    best = charset_normalizer.from_bytes(sample, cp_isolation=list(pages)).best()
    return best.encoding if best else None


def _east_asian_page(sample: bytes) -> str | None:
    """The first page under which the high bytes are words of everyday two-byte characters."""
    words = re.findall(rb"(?:[\x81-\xfe][\x40-\xfe])+", sample)
    characters = [word[at : at + 2] for word in words for at in range(0, len(word), 2)]
    if 2 * sum(len(word) > 2 for word in words) < max(len(words), 1):
        return None
    for page, everyday in _EVERYDAY_CHARACTER_OF_PAGE.items():
        count = sum(bool(re.match(everyday, character)) for character in characters)
        if count >= 0.95 * len(characters) and "\ufffd" not in sample.decode(page, "replace"):
            return page
    return None


def _latin_page(sample: bytes) -> str | None:
    """The first page whose letters spell one language, or else the first that gives clean words."""
    readable = []
    for page in _LATIN_PAGES:
        try:
            text = sample.decode(page)
        except UnicodeDecodeError:
            continue
        if _has_broken_word(text):
            continue
        letters = {letter for letter in text.lower() if letter.isalpha() and not letter.isascii()}
        if any(letters <= {*alphabet, "µ"} for alphabet in _ALPHABETS.get(page, ())):
            return page
        readable.append(page)
    return readable[0] if readable else _likeliest(sample, _LATIN_PAGES)


def _has_broken_word(text: str) -> bool:
    """Whether a sign or an accented capital stands where a small letter belongs."""
    for match in re.finditer(r"(?<=[a-z])[^\x00-\x7f]|(?<=[A-Z])[^\x00-\x7f](?=[a-z])", text):
        inside = text[match.end() : match.end() + 1].isalpha()
        if match[0].isupper() or (
            inside and not match[0].isalpha() and match[0] not in "’´–—·\xa0"
        ):
            return True
    return False
