"""Reading each format, and what a key costs in it as the file grows: python -m tools.speed.markup

The figures are processor time. A key is typed at the top and at the end in turn, which is the worst case.
"""

import time
from collections.abc import Callable
from functools import partial

from conversion.markup import Document, syntax_of
from editor.ime.field import Line
from editor.ime.markup import Place
from editor.text.annotations import Total
from editor.text.blocks import state_at, syntax_in
from editor.text.buffer import Buffer
from editor.text.position import Pos

_PROSE = "朝の図書館は静かで、窓際の席から中庭の木がよく見える。"
_SECTIONS = {
    "a.md": f"## 節\n\n{_PROSE}**{_PROSE}**`a`と旗《はた》。\n\n- {_PROSE}\n\n```sh\nls\n```\n\n",
    "a.tex": f"\\section{{節}}\n\n{_PROSE}\\emph{{{_PROSE}}}$a$。\n\n\\begin{{verbatim}}\nls\n\\end{{verbatim}}\n\n",
    "a.org": f"** 節\n\n{_PROSE} *{_PROSE}* =a= 。\n\n- {_PROSE}\n\n#+begin_src sh\nls\n#+end_src\n\n",
    "a.rst": f"節\n====\n\n{_PROSE} **{_PROSE}** ``a`` 。\n\n- {_PROSE}\n\n例::\n\n  ls\n\n",
    "a.re": f"== 節\n\n{_PROSE}@<b>{{{_PROSE}}}@<code>{{a}}。\n\n * {_PROSE}\n\n//cmd{{\nls\n//}}\n\n",
}
_KEYS = 20


def milliseconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return (time.process_time() - start) * 1000


def sample(name: str, size: int) -> str:
    return _SECTIONS[name] * (size // len(_SECTIONS[name].encode()))


def key_cost(name: str, size: int) -> float:
    """For the markup at the cursor and for the count of ruby."""
    buffer, total = Buffer.from_text(sample(name, size)), Total()
    buffer.name = name
    while not total.read_on(buffer):
        pass

    def type_keys() -> None:
        for row in [2, len(buffer.lines) - 1] * (_KEYS // 2):
            Place(Line(syntax_in(buffer), state_at(buffer, row), buffer.lines[row], "", ""), None, False).is_literal(
                "a"
            )
            buffer.replace(Pos(row, 0), Pos(row, 0), "あ")

    type_keys()
    return milliseconds(type_keys) / _KEYS


def main() -> None:
    print("format  read 1 MB  a key in 10 KB  100 KB  1 MB  10 MB  (ms)")
    for name in _SECTIONS:
        read = milliseconds(partial(list, Document(sample(name, 10**6), syntax_of(name))))
        print(f"{name:6} {read:9.0f}", *(f"{key_cost(name, 10**power):9.1f}" for power in (4, 5, 6, 7)))
    from markdown_it import MarkdownIt

    print(f"markdown-it-py reads a.md in {milliseconds(partial(MarkdownIt().parse, sample('a.md', 10**6))):.0f}")


if __name__ == "__main__":
    main()
