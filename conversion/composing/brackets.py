"""Brackets come in pairs: a closing one takes the form and width of the one that it closes."""

# For each closing key, the pairs that it may close. The keys [ and ] type 「 and 」, whose list offers the others.
_PAIRS = {
    ")": ("()", "（）"),
    "]": ("「」", "[]", "［］", "｢｣", "『』", "【】", "〔〕"),
    "}": ("{}", "｛｝"),
}
CLOSERS = frozenset(_PAIRS)
BRACKETS = frozenset("()[]{}")
_REACH = 400  # characters that are searched for an opening bracket


def closing(key: str, before: str) -> str:
    """What the closing bracket `key` is after the text `before`. Empty if no bracket of its kind is open."""
    closers = {pair[0]: pair[1] for pair in _PAIRS[key]}
    depth = 0
    for char in reversed(before[-_REACH:]):
        if char in closers:
            if not depth:
                return closers[char]
            depth -= 1
        elif char in closers.values():
            depth += 1
    return ""
