"""Guess the legacy code page of text that is not UTF-8."""

import re

import charset_normalizer

# The pages that Windows and spreadsheets write, the most widely used first.
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp1257", "mac_roman", "cp850")
_OTHER_PAGES = (
    *("cp1251", "cp932", "gb18030", "cp949", "cp950", "euc_jp"),
    *("cp1253", "cp1255", "cp1256", "cp874", "koi8_r", "cp866"),
)
_ALPHABETS = {
    "cp1252": ("äöüßé", "àâæçéèêëîïôœùûü", "áéíñóúüªº", "áàâãçéêíóôõúªº", "àèéìòù", "åäöæøé"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("âçğıi̇îöşûü",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}
_SAMPLE_BYTES = 65_536


def guess_code_page(sample: bytes) -> str | None:
    """The likeliest page for some lines that hold bytes above 127, or None if none fits."""
    if len(sample) > _SAMPLE_BYTES:
        sample = sample[:_SAMPLE_BYTES].rsplit(b"\n", 1)[0]
    # A log's few accented letters are too little for charset-normalizer's statistics. They
    # stand alone or in pairs, whereas other scripts fill whole words with high bytes.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(map(len, runs)) < 2 * len(runs) and (page := _latin_page(sample)):
        return page
    words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", sample))
    matches = charset_normalizer.from_bytes(words, cp_isolation=list(_OTHER_PAGES))
    best = matches.best()
    return best.encoding if best else _latin_page(sample)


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
    if readable:
        return readable[0]
    best = charset_normalizer.from_bytes(sample, cp_isolation=list(_LATIN_PAGES)).best()
    return best.encoding if best else None


def _has_broken_word(text: str) -> bool:
    """Whether a sign or an accented capital stands where a small letter belongs."""
    for match in re.finditer(r"(?<=[a-z])[^\x00-\x7f]|(?<=[A-Z])[^\x00-\x7f](?=[a-z])", text):
        inside = text[match.end() : match.end() + 1].isalpha()
        if match[0].isupper() or (
            inside and not match[0].isalpha() and match[0] not in "’´–—·\xa0"
        ):
            return True
    return False
