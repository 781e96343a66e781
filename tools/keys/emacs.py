"""Random Emacs key sequences, and the texts that real Emacs makes of them."""

import json
import os
import pty
import select
import subprocess
import tempfile
import termios
from collections.abc import Callable
from pathlib import Path
from random import Random

from keymaps.keys import parse_typed
from tests.support.keys import encode_key
from tools.keys.runner import Case

SAVE_AND_QUIT = "<C-x><C-s><C-x><C-c>"
# Shows where point and the mark ended up, and what was killed last.
PROBE = "<C-g><C-g>@<C-u><C-Space>#<C-y>"

TEXTS = (
    'red fox, blue (jay "on top" 17) out\n    inner line stays.  Red again now.\n'
    "昨日はパンを焼いた。明後日は「雨」らしい。\n\nfinal words fox fox owl\nrest\n",
    "def total(items):\n\tsum = 0  # Fox count\n\tfor it in items:   \n\t\tsum += it.fox[2] * 50%\n\n\n"
    '\treturn {"sum": sum, "it\'s": $owl_red}',
    "\n\n  The Red Fox ran. It hid!  Did the OWL see (it)?  No.\nMr. Fox slept\nall day.\n \n"
    "> quoted red line\n> and one more\n\n- item one\n  goes on\n- item two\n\n",
    "私はコーヒーとfoxが好きです。すごーい！本当ですか？\n　全角の字下げ、ＡＢＣ１２３と（括弧『二重』）。\n"
    "a\tbc\t漢字 red\nｶﾀｶﾅ straße École\n\n東京タワー、々の字。\n",
    "one\ntwo fox\nthree red fox\n\nfour\n  five  \nsix\n",
)
_WORDS = ("fox", "red", "Red", "o", "e", "owl", "line", "it", "zz", "は", "。", "e l", "FOX", "s.")
_REGEXPS = (
    *("f.x", "^", "$", "[a-f]+", r"\(r\)\(e\)d", r"\<o", r"e\>", r"fox\|red", " +", r"\w+", "[[:upper:]]", "o*"),
    *(r"\bl", "^ *", r"[^a-z ]", r"s\{1,2\}", "[0-9]+", r"\.$", "^$", r"\s-+", "t.*e", "t.*?e", "[(]", "(", r"\cK+"),
)
_MOTIONS = (
    "<C-f> <C-b> <C-n> <C-n> <C-n> <C-p> <C-a> <C-e> <M-f> <M-f> <M-f> <M-b> <M-a> <M-e> <M-{> <M-}> <M-m> <M-<> <M->> "
    "<C-M-f> <C-M-b> <C-M-n> <C-M-p> <C-M-d> <C-M-u> <C-v> <M-v>"
)
_EDITS = (
    "x Q <Space> . あ <CR> <C-j> <M-j> <C-o> <C-M-o> <Tab> <M-i> <C-d> <BS> <C-t> <M-t> <C-x><C-t> <C-M-t> <M-u> <M-l> "
    r"<M-c> <M-\> <M-Space> <C-x><C-o> <M-^> <C-q><Tab> <C-q><C-j> <C-q>101<CR> <M-(> <C-x>z"
)
_KILLS = (
    "<C-k> <C-k> <M-d> <M-BS> <M-k> <C-x><BS> <C-M-k> <M-z>o <M-z>. <C-y> <C-y> <C-M-w> <C-w> <M-w> "
    "<M-x>kill-whole-line<CR>"
)
_MARKS = "<C-Space> <C-Space> <C-Space> <C-x><C-x> <M-@> <M-h> <C-x>h <C-M-Space> <C-g> <C-u><C-Space>"
_RECTANGLES = (
    "<C-x>rk <C-x>rd <C-x>ry <C-x>ro <C-x>rc <C-x>rN <C-x>r<M-w> <C-x>rt-><CR> <C-x>rra <C-x>ria <C-x>rsa "
    "<C-x>r<Space>b <C-x>rjb <C-x><Space> <C-w> <M-w> <C-y>"
)
_ON_REGION = (
    r"<C-w> <M-w> <BS> <C-d> <Tab> <C-M-\> <M-^> <M-q> <C-u><C-x><Tab> <M--><C-x><Tab> <M-(> <C-x><C-u><Space> "
    "<C-x><C-l><Space> x"
)
_NAMES = (
    "sort-lines reverse-region delete-trailing-whitespace capitalize-region untabify tabify transpose-sentences "
    "transpose-paragraphs kill-paragraph backward-kill-paragraph delete-duplicate-lines center-line fill-region "
    "join-line delete-region overwrite-mode upcase-dwim mark-end-of-sentence fixup-whitespace kill-word "
    "flush-lines<CR>fox keep-lines<CR>e zap-up-to-char<CR>e<M-x>forward-char search-forward<CR>red"
)
_ARGUMENTS = ("<C-u>", "<M-2>", "<M-2>", "<M-3>", "<M-->", "<M--><M-2>", "<M-0>", "<M-1>", "<C-u>-", "<C-u>2<C-u>")

Step = Callable[[Random], str]


def _one_of(listed: str, arguments: float = 0.25) -> Step:
    choices = listed.split()
    return lambda random: (random.choice(_ARGUMENTS) if random.random() < arguments else "") + random.choice(choices)


_motion, _edit, _kill, _mark = _one_of(_MOTIONS), _one_of(_EDITS), _one_of(_KILLS), _one_of(_MARKS, 0.1)
_plain_motion = _one_of("<C-f> <C-n> <C-n> <M-f> <M-f> <C-e> <M-e> <C-p> <C-b> <M-}>", 0)


def _select(random: Random) -> str:
    return "<C-Space>" + "".join(_plain_motion(random) for _ in range(random.randint(1, 4)))


def _search(random: Random) -> str:
    start = random.choice(("<C-s>", "<C-s>", "<C-r>", "<C-M-s>", "<C-M-r>", "<M-s>w", "<M-s>_"))
    text = random.choice(_REGEXPS if "C-M" in start else _WORDS).replace("<", "<lt>")
    inner = ("<C-s>", "<C-s>", "<C-r>", "<BS>", "<C-w>", "e", "<M-c>", "<M-s><C-e>", "<C-M-y>", "<C-M-d>")
    keys = "".join(random.choice(inner) for _ in range(random.choice((0, 1, 1, 2, 3))))
    return (
        start
        + random.choice((text, text, text, "<C-s>", "<C-w>"))
        + keys
        + random.choice(("<C-f>", "<C-a>", "<C-g><C-g>", "<M-d>"))
    )


def _replace(random: Random) -> str:
    word, new = random.choice(_WORDS), random.choice(("cat", "", "big dog", "X", "fox fox"))
    regexp = random.choice(_REGEXPS).replace("<", "<lt>")
    template = random.choice(("cat", "", r"[\&]", r"\2\1", r"\#"))
    answers = "".join(random.choice("yyynn ,^") for _ in range(random.randint(0, 3))) + random.choice("!!.q")
    return random.choice(
        (
            f"<M-%>{word}<CR>{new}<CR>{answers}",
            f"<M-%>{word}<CR>{new}<CR>{answers}",
            f"{random.choice(_ARGUMENTS)}<M-%>{word}<CR>{new}<CR>{answers}",
            f"<C-s>{word}<M-%>{new}<CR>{answers}",
            f"<M-x>replace-string<CR>{word}<CR>{new}<CR>",
            f"<M-x>replace-regexp<CR>{regexp}<CR>{template}<CR>",
            f"<M-x>query-replace-regexp<CR>{regexp}<CR>{template}<CR>{answers}",
        )
    )


def _macro(random: Random) -> str:
    steps = (
        _plain_motion,
        _plain_motion,
        _one_of(_EDITS.removesuffix(" <C-x>z")),
        _kill,
        _one_of("<C-x><C-k><Tab> <C-s>o<CR>", 0),
    )
    body = "".join(random.choice(steps)(random) for _ in range(random.randint(1, 4)))
    call = ("<C-x>)<C-x>e", "<C-x>e", "<C-x>)<C-x>eee", "<C-x>)<M-3><C-x>e", "<M-3><C-x>)")
    if random.random() < 0.15:  # a macro that adds lines would never get through the region
        return "<C-x>(" + random.choice(("<C-e>;", "<M-c>", "-<Space>", "<C-k>")) + "<C-x>)<C-x>h<C-x><C-k>r"
    return "<C-x>(" + body + random.choice(call)


def _fill(random: Random) -> str:
    return f"<C-u>{random.randint(8, 50)}<C-x>f" + random.choice(("<M-q>", "<M-q>", "<C-x>h<M-q>"))


def _jump(random: Random) -> str:
    number = random.randint(0, 9)
    return random.choice(
        (f"<M-g>g{number}<CR>", f"<M-{number}><M-g><M-g>", f"<M-g>c{number}7<CR>", f"<M-g><Tab>{number}<CR>")
    )


_undo = _one_of("<C-_> <C-_> <C-_><C-_> <C-x>u <C-_><C-M-_> <C-M-_> <M-2><C-_>", 0)

_OUTLINE = "intro\n* One\nred text\n** Two\nfox\n\n** Three\n*** Four\nowl\n* Five\n\n* Six\nend\n"
_heading = _one_of(
    "<C-c><C-n> <C-c><C-n> <C-c><C-p> <C-c><C-f> <C-c><C-b> <C-c><C-u> <C-c>@<C-w> <C-c><C-v> <C-c><C-^> <C-c><CR>x "
    "<M-x>outline-demote<CR> <M-2><C-c><C-n> <C-n> <C-n> <C-e>",
    0,
)
_pair = _one_of('( ( [ { " ) ) ] } 「 」 x <Space> <BS> <BS> <CR> <C-f> <C-b> (a) <C-Space><M-f>( <C-Space><M-b>]', 0)
_abbrev = _one_of(
    "<Space>rf <Space>rf <Space>Rf <Space>RF rf <Space>o <Space>O <Space> <Space> . <CR> <C-j> <C-x>' <M-'>rf "
    "<M-x>unexpand-abbrev<CR> <C-q><Space>",
    0,
)
_DEFINITIONS = (
    "<M-x>define-global-abbrev<CR>rf<CR>red fox<CR>",
    "<M-f><C-x>agrf<CR>",
    "<M-f><M-f><M-2><C-x>alrf<CR>",
    "<C-e> rf<C-x>aigmore<CR>",
)


def _guess(random: Random) -> str:
    typed = random.choice(("<CR>red", "<CR>two", " inn", " Inn", " (j", " fin", " ite", " thr", "<CR>- it", " slep"))
    return "<C-e>" + typed + "<M-x>hippie-expand<CR>"


def _tidy(random: Random) -> str:
    command = random.choice(
        (
            *("<M-x>sort-paragraphs<CR>", "<C-u><M-x>sort-paragraphs<CR>", "<M-x>sort-fields<CR>"),
            *(f"<M-x>align-regexp<CR>{pattern}<CR>" for pattern in ("fox", "=", "o", "[.,]", "#")),
            *(f"<C-u><M-x>align-regexp<CR>{pattern}<CR><CR><CR>{random.choice('yn')}" for pattern in ("o", "[ ]")),
        )
    )
    return random.choice(("<C-x>h", _select(random))) + command


_row = _one_of("<C-a> <C-e> <C-k> <C-k> <C-n> <C-p> <M-f> <C-y>", 0.1)
_COMPOSED = "'e `A ^o \"u ~n ,c /o [ } _n a> 1/2 o *E S '<Space>"
_composed = _one_of(" ".join(f"<C-x>8{keys}" for keys in _COMPOSED.split()))

KINDS: dict[str, tuple[Step, ...]] = {
    "motion": (_motion, _motion, _motion, _jump),
    "edit": (_motion, _edit, _edit),
    "kill": (_motion, _kill, _kill, _select, _one_of("<C-y><M-y> <C-y><M-y><M-y>", 0.1)),
    "region": (_motion, _mark, _mark, lambda random: _select(random) + _one_of(_ON_REGION, 0)(random)),
    "rectangle": (
        _plain_motion,
        _one_of(_RECTANGLES, 0),
        lambda random: _select(random) + _one_of(_RECTANGLES, 0.1)(random),
    ),
    "undo": (_plain_motion, _edit, _kill, _undo, _undo, _select),
    "search": (_plain_motion, _search),
    "replace": (_plain_motion, _plain_motion, _replace, _replace, _select),
    "macro": (_plain_motion, _macro),
    "fill": (_plain_motion, _plain_motion, _fill),
    "named": (_plain_motion, _select, lambda random: f"{_select(random)}<M-x>{random.choice(_NAMES.split())}<CR>"),
    "narrow": (_motion, _edit, _kill, _search, _replace, _select, _one_of("<C-x>nw <C-x>h <M-q> <M-<> <M->>", 0)),
    "pair": (_plain_motion, _pair, _pair, _pair),
    "abbrev": (_abbrev,),
    "hippie": (_plain_motion, _guess),
    "outline": (_heading,),
    "tidy": (_plain_motion, _tidy),
    "visual-line": (_row,),
    "compose": (_plain_motion, _composed),
    "bookmark": (_plain_motion, _one_of("x <C-x>rba<CR> <C-x>rba<CR> <C-x>rma<CR>", 0)),
}
# What some kinds start with.
_OPENINGS: dict[str, Step] = {
    "narrow": lambda random: _select(random) + "<C-x>nn<Space><C-g>",
    "pair": lambda random: "<M-x>electric-pair-local-mode<CR>",
    "abbrev": lambda random: "<M-x>abbrev-mode<CR>" + random.choice(_DEFINITIONS),
    "outline": lambda random: "<M-x>outline-mode<CR>",
    "visual-line": lambda random: "<M-x>visual-line-mode<CR>",
    "bookmark": lambda random: "<C-x>rma<CR>",
}
_OWN_TEXTS = {"outline": _OUTLINE, "visual-line": "The red fox ran on and on, " * 8 + "home.\n  short\n" + "word " * 30}
KINDS["mixed"] = tuple(step for kind in ("edit", "kill", "region", "undo", "search", "replace") for step in KINDS[kind])


def steps(random: Random, kind: str) -> list[str]:
    choices = KINDS[kind]
    start = [_plain_motion(random) for _ in range(random.randint(0, 4))]
    start += [_OPENINGS[kind](random)] if kind in _OPENINGS else []
    return start + [random.choice(choices)(random) for _ in range(random.randint(1, 6))]


def generate(random: Random, kind: str | None) -> Case:
    kind = kind or random.choice(list(KINDS))
    text, keys = _OWN_TEXTS.get(kind) or random.choice(TEXTS), (*steps(random, kind), PROBE)
    return Case(text, "".join(keys), keys)


def reference(cases: list[Case]) -> list[str]:
    """All the cases go through one `emacs -Q -nw` in an 80x24 pseudo-terminal."""
    with tempfile.TemporaryDirectory() as home:
        typed = [(case.text, b"".join(map(encode_key, parse_typed(case.keys))).decode()) for case in cases]
        Path(home, "cases.json").write_text(json.dumps(typed))
        terminal, child = pty.openpty()
        termios.tcsetwinsize(child, (24, 80))
        environment = {"PATH": os.environ["PATH"], "HOME": home, "TERM": "screen-256color", "LC_ALL": "C.UTF-8"}
        command = ["setsid", "--ctty", "emacs", "-Q", "-nw", "-l", str(Path(__file__).with_name("emacs_driver.el"))]
        with subprocess.Popen(command, stdin=child, stdout=child, stderr=child, cwd=home, env=environment) as emacs:
            os.close(child)
            try:
                while select.select([terminal], [], [], 30)[0] and os.read(terminal, 65536):
                    pass
            except OSError:  # Emacs has exited
                pass
            finally:
                emacs.kill()
                os.close(terminal)
        if not (results := Path(home, "results.json")).exists():
            raise RuntimeError("Emacs did not get through the cases")
        texts: list[str] = json.loads(results.read_text("utf-8"))
        return texts
