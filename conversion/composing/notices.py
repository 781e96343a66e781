"""What the composer has to say. The editor puts it into words."""

from enum import Enum, auto


class Notice(Enum):
    READING_TOO_LONG = auto()
    NO_SUGGESTIONS = auto()
    NO_SUCH_CANDIDATE = auto()
    NO_OTHER_CUT = auto()
    NO_RECUT_TO_UNDO = auto()
    NOTHING_FITS_SHAPES = auto()
    CODES_IGNORED = auto()
    FORGOTTEN = auto()
    NOTHING_TO_FORGET = auto()
