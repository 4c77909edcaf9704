"""The likeliest code page of text that is not Unicode."""

import codecs
import locale
import os
import re
from collections import Counter
from unicodedata import category, normalize

# Windows' code page -> the languages whose systems save in it.
_LANGUAGES = {
    "cp1250": "bs cs hr hu pl ro sk sl sq",
    "cp1251": "be bg kk ky mk mn ru sr uk",
    "cp1253": "el",
    "cp1254": "az tr",
    "cp1255": "he",
    "cp1256": "ar fa ur",
    "cp1257": "et lt lv",
    "cp874": "th",
    "cp932": "ja",
    "cp949": "ko",
    "cp950": "zh_TW zh_HK",
    "gbk": "zh",
}
_LATIN = ("cp1250", "cp1254", "cp1257")
_COMMON = (
    *("cp1251", "cp1253", "cp1255", "cp1256", "cp949", "gb18030", "cp950", "cp874", "cp932"),
    *("koi8-r", "cp866", "euc_jp", "cp1252", *_LATIN),
)
# Added to a page's oddness, to settle near ties.
_HANDICAPS = dict.fromkeys(_COMMON, 0.0) | {
    "cp949": -0.005,  # other scripts seldom pass for Korean by chance
    **dict.fromkeys(("cp950", "euc_jp", *_LATIN), 0.002),  # rarer than gb18030 and cp1252
    "cp874": 0.004,  # almost any bytes are Thai consonants
    "koi8-r": 0.03,  # its small letters are the capitals of cp1251, which is far more common
}
_RARE_PAGE_HANDICAP = 0.01
_SAMPLE = 20_000  # bytes
_ENOUGH = 500  # bytes of words, from which the rarer pages can be told too
_JUDGED = 2000  # characters whose spelling is looked at, in each page
_CELL = re.compile(rb"[^\t\r\n,;]+")
# Korean names and addresses seldom begin a syllable with a doubled consonant, or close it with any
# but these six. Chinese taken for Korean does so in every other one.
_USUAL_SYLLABLE = re.compile(
    "[^\\u1101\\u1104\\u1108\\u110a\\u110d][\\u1161-\\u1175][\\u11a8\\u11ab\\u11af\\u11b7\\u11b8\\u11bc]?"
)
_PUNCTUATION = "«»‘’“”„–—…°№€£\xa0、。，（）－・／：＃\u3000"
# What names and addresses seldom hold, though another script's bytes often come out so.
_MISSPELT = (
    # Hebrew, Greek and Arabic: a letter's final form within a word, or its other form at the end.
    r"[ךםןףץ][א-ת]|[א-ת][כמנ]\b(?!['\"])|[װ-ײ]|ς\w|\wσ\b|[ةى]\w|\b[ةىؤئء]",
    # Greek: two accents in a word, or none, or its rarest.
    r"[άέήίόύώ]\w*[άέήίόύώ]|\b[Α-Ω][α-ω]{4,}\b|[ΐΰ]",
    # Cyrillic: a sign after the wrong kind of letter, or four consonants.
    r"(?i:[бвгджзк-нп-тф-щ][йў]|(?:\b|[аеиоуыэюяй])[ъыь]|[бвгджзк-нпстф-щ]{4})",
    # Thai: a vowel or a tone with no consonant to bear it; letters and digits that are out of use.
    r"(?<![ก-ฮ])[\u0e31\u0e34-\u0e39\u0e47]|(?<![ก-ฮ\u0e31\u0e34-\u0e39])[\u0e48-\u0e4c]",
    r"(?<![ก-ฮ\u0e48-\u0e4b])[าำ]|(?<![ก-ฮ\u0e48-\u0e4bา])ะ|[เ-ไ](?![ก-ฮ])|[ฃฅฦๅ\u0e3a\u0e4d-๛]",
    # Narrow kana: a mark or a small vowel after a kana that takes none; a kanji beside them.
    r"(?<![ｶ-ﾄﾊ-ﾎｳ])ﾞ|(?<![ﾊ-ﾎ])ﾟ|(?<![ｷｼﾁﾆﾋﾐﾘﾃﾌｳﾞﾟ])[ｧ-ｮ]|[ｦ-ﾟ][一-鿿]|[一-鿿][ｦ-ﾟ]",
    # Any script: a quotation mark or a sign that has a letter on both sides.
    r"[^\W\d_][«»“”„…°№€£][^\W\d_]",
    # Latin: four accents in a row, or one beside Arabic.
    r"[À-ž](?=[À-ž]{3}|[ء-ي])|[ء-ي][À-ž]",
)
# Each East Asian standard keeps its everyday characters together. These are their codes.
_EVERYDAY = {
    "gb18030": rb"[\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp950": rb"[\xa2\xa4-\xc6].",
    "big5hkscs": rb"[\xa2\xa4-\xc6].",
    "cp932": rb"[\x82\x83\x88-\x97].|\x98[@-r]|\x81[X\[]",
    "euc_jp": rb"[\xa3-\xa5\xb0-\xcf].|\xa1[\xb9\xbc]",
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",
}
# Among the most frequent in Chinese and Japanese names and addresses.
_TELLING = "路街市区區县縣省号號王李张張刘劉陈陳林黄黃田藤山川木村井本子郎都町丁"


def code_page(data: bytes) -> str:
    """The locale's own where the text is too short to tell and could be in it."""
    lines = (line for line in data[: 1 << 20].splitlines() if not line.isascii())
    cells = (cell for line in lines for cell in _CELL.findall(line) if not cell.isascii())
    sample = b""
    for cell in dict.fromkeys(cells):
        if len(sample := sample + cell + b" ") > _SAMPLE:
            break
    # Western text has a rare accent among plain letters. Detectors cannot tell that from its
    # neighbours' code pages in a table of numbers, so they judge only the other scripts.
    high = [position for position, byte in enumerate(sample) if byte > 127]
    in_words = sum(after - before == 2 for before, after in zip(high, high[2:], strict=False))
    # In Shift JIS and Big5 a character's second byte may be a plain letter.
    paired = re.search(rb"[\x81-\xfe][@-~\x80-\xfe][\x81-\xfe][@-~\x80-\xfe]", sample)
    dense = bool(paired) and len(high) > len(re.findall(rb"[A-Za-z]", sample))
    other_script = (in_words > len(high) / 5 or dense) and b"\0" not in data
    own = _of_locale()
    if own and _decodes(data, own):
        if own in _LATIN and not other_script:
            return own
        if own not in _LATIN and len(sample) < _ENOUGH and _reads_well(sample, own):
            return own
    if other_script:
        return min(_candidates(sample), key=lambda page: _oddness(sample, page))
    return "cp1252" if _decodes(data, "cp1252") else "latin-1"


def _candidates(sample: bytes) -> list[str]:
    """The pages that it could be in: the common ones in the detector's order, then its best two."""
    from charset_normalizer import from_bytes

    among = list(_COMMON) if len(sample) < _ENOUGH else None
    matches = from_bytes(sample, threshold=1.0, cp_isolation=among)
    ranked = [codecs.lookup(match.encoding).name for match in matches]
    pages = dict.fromkeys([*(page for page in ranked if page in _COMMON), *_COMMON, *ranked[:2]])
    return [page for page in pages if _decodes(sample, page)]


def _oddness(sample: bytes, page: str) -> float:
    """Faults of spelling for each character beyond ASCII. A detector needs prose; this does not."""
    text = sample.decode(page)[:_JUDGED]
    foreign = Counter(character for character in text if not character.isascii())
    words = [word for word in re.findall(r"[^\W\d_]+", text) if not word.isascii()]
    faults = sum(count * _rarity(character, page) for character, count in foreign.items())
    faults += sum(len(re.findall(pattern, text)) for pattern in _MISSPELT)
    if page in _EVERYDAY:  # a Western accent would eat the next letter of its word
        faults += len(re.findall("[^\0-\x7f][a-z]{2}", text))
    else:
        faults += sum(word not in (word.lower(), word.upper(), word.capitalize()) for word in words)
        faults += len(re.findall("[A-Za-z](?=[Ͱ-๛])|[Ͱ-๛](?=[A-Za-z])", text))
    oddness = faults / (foreign.total() or 1) + _HANDICAPS.get(page, _RARE_PAGE_HANDICAP)
    # Names have both capitals and small letters. Hebrew taken for Cyrillic has only one kind.
    small, capitals = (
        sum(map(case, words)) > 0.9 * len(words) for case in (str.islower, str.isupper)
    )
    return oddness + 0.04 * small + 0.02 * capitals


def _rarity(character: str, page: str) -> float:
    """From about 0 for an everyday letter, to 1 for what no name holds."""
    if character in _TELLING:
        return -0.03
    if character in _PUNCTUATION or character in "ٹڈڑںھہے":  # Urdu's: Cyrillic often comes out so
        return 0.15
    if "ｦ" <= character <= "ﾟ":  # narrow kana, as older Japanese systems write names
        return 0.1
    if "가" <= character <= "힣" and not _USUAL_SYLLABLE.fullmatch(normalize("NFD", character)):
        return 0.5
    if page in _EVERYDAY:
        if re.fullmatch(_EVERYDAY[page], character.encode(page)):
            return 0
        return 0.5 if character.isalpha() and page != "cp949" else 1
    if category(character)[0] not in "LM":
        return 1
    # Hebrew's vowel points, ideographs in a rare page, and the shaped letters of Arabic terminals
    return 0.5 if re.match("[\u05b0-\u05c7\u3400-\u9fff\uf900-\U0003ffff]", character) else 0


def _of_locale() -> str | None:
    """Windows names its code page. Elsewhere it is that of the user's language."""
    if (named := codecs.lookup(locale.getencoding()).name) in _LANGUAGES:
        return named
    settings = (os.environ.get(name) for name in ("LC_ALL", "LC_CTYPE", "LANG"))
    place = next(filter(None, settings), "").partition(".")[0]
    names = {place, place.partition("_")[0]}
    return next((page for page, users in _LANGUAGES.items() if names & {*users.split()}), None)


def _decodes(data: bytes, page: str) -> bool:
    try:
        data.decode(page)
    except UnicodeError:
        return False
    return True


def _reads_well(sample: bytes, page: str) -> bool:
    """Whether it comes out as words in the locale's page, not as symbols or mixed cases."""
    text = sample.decode(page, "replace")
    if page == "cp874":  # its vowels are marks, not letters
        return not re.search("[A-Za-z][ก-๛]|[ก-๛][A-Za-z]", text)
    foreign = "".join(c for c in text if not c.isascii() and c not in _PUNCTUATION)
    words = [word for word in re.findall(r"[^\W\d_]+", text) if not word.isascii()]
    if not foreign.isalnum():
        return False
    if page == "cp949":
        return (
            sum(not _USUAL_SYLLABLE.fullmatch(normalize("NFD", c)) for c in foreign)
            < len(foreign) / 5
        )
    if len(text) < len(sample):  # two bytes a character: a Western accent eats the next letter
        return bool(re.search(rb"[\x80-\xff]{2}", sample)) and not re.search(
            "[^\0-\x7f][a-z]", text
        )
    mixed = (re.search("[A-Za-z]", word) for word in words)
    return not any(mixed) and all(w in (w.lower(), w.upper(), w.capitalize()) for w in words)
