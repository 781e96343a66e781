"""The characters that `C-x 8` and one or two more keys type."""

from unicodedata import normalize

_ACCENTS = {"'": "\u0301", "`": "\u0300", "^": "\u0302", '"': "\u0308", "~": "\u0303", ",": "\u0327"}
# These can also be typed after a `*`.
_SINGLE = "!¡ $¤ +± -\xad .· <« =¯ >» ?¿ C© L£ P¶ R® S§ Y¥ c¢ o° uµ mµ x× |¦"
_OTHERS = (
    '[‘ ]’ {“ }” ""¨ \'\'´ ,,¸ ~~¬ "sß //÷ /AÅ /aå /EÆ /eæ /OØ /oø OEŒ Oeœ ~DÐ ~dð ~TÞ ~tþ ^1¹ ^2² ^3³ 1/2½ 1/4¼ 3/4¾ '
    "_aª _oº _h‐ _H‑ _f‒ _n– _m— _q― _-− _<≤ _>≥ ~=≈ /=≠ 1+† 2+‡ **• *'′ *\"″ *E€ No№ a<← a>→ a=↔"
)


def _table() -> dict[str, str]:
    table = {" ": "\xa0", "* ": "\xa0", **{f"{sign} ": sign for sign in "'`^\"~"}}
    for sign, accent in _ACCENTS.items():
        letters = {letter: normalize("NFC", letter + accent) for letter in "AEIOUYNCaeiouync"}
        table |= {sign + letter: char for letter, char in letters.items() if len(char) == 1}
    table |= {star + entry[:-1]: entry[-1] for entry in _SINGLE.split() for star in ("", "*")}
    return table | {entry[:-1]: entry[-1] for entry in _OTHERS.split()}


PREFIX = ("C-x", "8")
COMPOSED = {(*PREFIX, *("Space" if key == " " else key for key in keys)): char for keys, char in _table().items()}
COMPOSING = {keys[:size] for keys in COMPOSED for size in range(len(PREFIX) + 1, len(keys))}
