"""What a dictionary (EDICT) says of a spelling with its reading. Names and inflected phrases mostly have no mark."""

from enum import IntEnum


class Mark(IntEnum):
    """Bits."""

    LISTED = 1
    COMMON = 2
    USUALLY_KANA = 4  # said of a spelling in kanji
    ODD = 8  # archaic, obscure or irregular
