"""Feed each of kakite's parsers damaged input. It may accept it or refuse it clearly, and do nothing else.

A clear refusal is the parser's own error, or its list of problems, in words that are safe to print.
"""

import argparse
import plistlib
import random
import re
import sys
import zlib
from collections.abc import Callable, Iterable
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from editor import files
from editor.files.content import parse, render
from editor.ime.directory.opening import load_learned
from editor.text.errors import CommandError
from editor.ui.parser import Parser
from editor.vim.searching.regexp import compile_pattern
from tests.support.driver import Driver
from tools.safety.faults import place_of, shrink
from tools.safety.random_keys import DOCUMENTS
from tools.safety.scratch import Scratch, Stuck, impatient_user
from userdata.dictionaries import exchange
from userdata.dictionaries.location import locate
from userdata.dictionaries.personal import WordFile
from userdata.recovery import owned
from userdata.romaji import load_rules
from userdata.settings_file import load_settings
from userdata.textfile import ENCODINGS, TextFileError, printable, stream_lines

_PIECES = [
    *"\t\n\r\0\x1b\"'\\/,;#![](){}*$%^.|<>=-+ 0 1あア漢ｶﾞ\ufeff\u2028\u3000²٣😀",
    *("\r\n", "99999999999999999999", "9" * 5000, "-1", "1e999", "nan", "null", "true", "[" * 300, "a" * 400, '\\"'),
]
_DICTIONARIES = [
    "# comment\nかんじ\t漢字\t名詞\tnote\nはしる\t走る\t動詞ラ行五段\nきしゃ\t帰社\t抑制単語\n",
    "!Microsoft IME Dictionary Tool\r\n!Format:WORDLIST\r\n\r\nやまだ\t山田\t姓\r\nあかい\t赤い\t形容詞\r\n",
    "!!ATOK_TANGO_TEXT_HEADER_1\nかんじ\t漢字\t名詞*\nかく\t書\tカ行五段$\n",
    ";; okuri-ari entries.\nかk /書;note/[く/書/]/\n"
    ';; okuri-nasi entries.\nかんじ /漢字/(concat "a\\057b")/\n#ばん /#0番/\n',
    '辞書,,\n読み,単語,品詞\nカンジ,"漢,字",名詞\nｶﾅ,仮名\n',
]
_PLIST = [{"shortcut": "よろ", "phrase": "よろしく"}, {"shortcut": "a", "phrase": 1}]
_SETTINGS = 'keymap = "vim"\ntab_width = 4\nwrap = false\ncomma = "，"\n[keys.emacs]\n"C-x t" = "toggle-wrap"\n'
_PATTERNS = [r"\v(foo|b.r)+\ze\s{-1,3}", r"^\<\k\+\>\_s*[^a-z[:digit:]]\@<!\(.\)\1$", r"\c\%(a\|\%u3042\)\{2}~\%2l"]
_EX_COMMANDS = r"""%s/\(o\+\)/[\U\1&]\r/gi
2,$-1g/o/normal Ax
v/猫/d a 2|put a
'<,'>m0|1;/foo/t.|?b?y
%sort! un /o/
1,2w >> copy.txt|r copy.txt
e! ++enc=cp932 +2 copy.txt
set ts=4 sw+=2 nowrap ff=dos fenc=utf-8 tw?
sp|vs|b1|bn|only|ls|noh
2,3j!|%>|3|k a|marks|registers|undo|redo
s//~/&c 3"""


class Target(NamedTuple):
    seeds: list[bytes]
    run: Callable[[bytes], Iterable[str]]  # returns the messages that the user would see
    share: float = 1  # slow targets get fewer inputs
    mend: Callable[[bytes], bytes] = lambda data: data


def mutate(rng: random.Random, seeds: list[bytes]) -> bytes:
    data = bytearray(rng.choice(seeds))
    for _ in range(rng.choice([1, 1, 2, 4, 10])):
        start = rng.randint(0, len(data))
        end = start + rng.choice([0, 0, 1, 2, 8, 60])
        other = rng.choice(seeds)
        offset = rng.randint(0, len(other))
        piece = rng.choice(_PIECES).encode()
        data[start:end] = rng.choice([b"", rng.randbytes(1), piece, piece, other[offset : offset + rng.randint(1, 30)]])
        if rng.random() < 0.2 and (values := list(re.finditer(rb'\d+|"[^"]*"|(?<=\t)[^\t\n]*', data))):
            data[slice(*rng.choice(values).span())] = piece
    return bytes(data)


def _in_encodings(texts: list[str]) -> list[bytes]:
    return [text.encode(codec) for text in texts for codec in ("utf-8", "utf-8", "utf-8", "utf-16", "cp932", "euc_jp")]


def _written(name: str | Path, data: bytes) -> Path:
    (path := Path(name).absolute()).parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    return path


def _document(data: bytes) -> list[str]:
    for encoding in (list(ENCODINGS)[len(data) % len(ENCODINGS)], None):
        content = parse(data, encoding)
        assert render(content.lines, content.form) == data, "the bytes do not come back"
    list(stream_lines(BytesIO(data)))
    return []


def _import(data: bytes) -> list[str]:
    imported = exchange.import_bytes(data)
    for name in exchange.EXPORT_FORMATS:
        exchange.export(imported.words, name)
    return [problem.describe(Path("words")) for problem in imported.skipped] + [word.text for word in imported.words]


def _learned(path: Callable[[], Path]) -> Callable[[bytes], list[str]]:
    def run(data: bytes) -> list[str]:
        _written(path(), data)
        learner, problems = load_learned(Path.cwd())
        return problems + [suggestion.text for suggestion in learner.suggest("しげんしょ")]

    return run


def _romaji(data: bytes) -> list[str]:
    path = _written("romaji.tsv", data)
    driver = Driver(romaji_table=str(path), start_in_japanese=True, suggestions=False, private=True)
    driver.type("kattan'a,<BS>nk<CR>").close()
    return load_rules(path)[1]


def _settings(data: bytes) -> list[str]:
    return load_settings(_written("settings.toml", data))[1]


def _pattern(data: bytes) -> list[str]:
    compile_pattern(data.decode(errors="surrogateescape"))
    return []


def _ex(data: bytes) -> list[str]:
    driver = Driver(path=_written("a.md", DOCUMENTS["plain.md"]), keymap="vim", private=True)
    command = data.decode(errors="replace").replace("\n", "|")
    driver.type("Vj<Esc>:").paste(command).type("<CR>ya").frame()
    driver.close()
    return []


def _terminal(data: bytes) -> list[str]:
    parser = Parser()
    parser.feed(data[: len(data) // 2]), parser.feed(data[len(data) // 2 :]), parser.flush()
    return []


def _journal(data: bytes) -> list[str]:
    path = _written("a.txt", b"one\ntwo\n")
    _written(owned.folder() / f"{owned.key_of(path)}-1-0.journal", data)
    driver = Driver(private=True)
    files.open_file(driver.editor, path, recover=True)
    messages = [driver.message]
    driver.editor.run("recover-buffer")
    driver.frame()
    driver.close()
    assert path.read_bytes() == b"one\ntwo\n", "recovery changed the file"
    return messages


def _with_checksums(data: bytes) -> bytes:
    """Make most checksums right again, or no damage would get past them."""
    if zlib.crc32(data) % 5 == 0:
        return data
    return b"".join(b"%08x %s\n" % (zlib.crc32(line[9:]), line[9:]) for line in data.splitlines())


def _written_by_the_editor(scratch: Scratch) -> tuple[bytes, bytes]:
    """A real journal and a real directory dictionary."""
    scratch.fresh()
    driver = Driver(path=(path := _written("a.txt", b"one\ntwo\n")))
    driver.type("ab<CR><C-k><C-\\>shizengengoshori <CR>kisha  <CR>kokodehakimono <C-o><CR>").settle().advance(5)
    driver.close(clean=False)
    return owned.listing(".journal")[0].read_bytes(), locate(path).dictionary.read_bytes()


def targets(scratch: Scratch) -> dict[str, Target]:
    journal, dictionary = _written_by_the_editor(scratch)
    without_base = b"".join(line for line in journal.splitlines(True) if b'"base"' not in line)
    journals = [journal, without_base, without_base.replace(b'"size":8', b'"size":9')]
    plists = [plistlib.dumps(_PLIST, fmt=kind) for kind in (plistlib.FMT_XML, plistlib.FMT_BINARY)]
    romaji = ["# rules\nka\tか\ntt\tっ\tt\nn\tん\nn'\tん\n,\t、\n", '入力,出力\nka,か\n",",、\n']
    sequences = [b"a\x1b[1;5C\x1bOP\x1b[<0;3;4M\x1b[200~\xe3\x81\x82\x1b[201~\x1b]52;c;YQ==\x07\x1b[97;5u\x1bx"]
    return {
        "document": Target([data[:400] for data in DOCUMENTS.values()], _document),
        "dictionary-import": Target(_in_encodings(_DICTIONARIES) + plists * 3, _import),
        "directory-dictionary": Target([dictionary], _learned(lambda: locate(Path("a").absolute()).dictionary), 0.5),
        "personal-dictionary": Target(_in_encodings(_DICTIONARIES[:1]), _learned(lambda: WordFile().path), 0.5),
        "romaji-table": Target(_in_encodings(romaji), _romaji, 0.25),
        "settings": Target(_in_encodings([_SETTINGS]), _settings),
        "vim-pattern": Target([pattern.encode() for pattern in _PATTERNS], _pattern),
        "ex-command": Target(_EX_COMMANDS.encode().splitlines(), _ex, 0.5),
        "terminal-input": Target(sequences, _terminal),
        "journal": Target(journals, _journal, 0.5, _with_checksums),
    }


def fault_of(scratch: Scratch, target: Target, data: bytes) -> tuple[str, str]:
    scratch.fresh()
    try:
        try:
            with impatient_user():
                messages = list(target.run(data))
        except CommandError:  # the editor makes its messages safe as it draws them
            messages = []
        except TextFileError as error:
            messages = [str(error)]
        for message in messages:
            assert not re.search("[\x00-\x1f\x7f-\x9f\ud800-\udfff]", message), f"unsafe to print: {message!r:.200}"
    except (Exception, Stuck) as error:
        return place_of(error), printable(str(error), limit=200)
    finally:
        Driver.close_all()
    return "", ""


def fuzz(scratch: Scratch, name: str, target: Target, inputs: int, seed: int) -> int:
    rng, known, faults = random.Random(f"{seed} {name}"), set(), 0
    for _ in range(inputs):
        data = target.mend(mutate(rng, target.seeds))
        place, message = fault_of(scratch, target, data)
        faults += bool(place)
        if place and place not in known:
            known.add(place)
            least = _smallest(scratch, target, data, place)
            print(f"{place}: {message}\n  {name}: {least.decode(errors='backslashreplace')!r:.600}", flush=True)
    print(f"{name}: {inputs:,} inputs, {faults} faults", flush=True)
    return faults


def _smallest(scratch: Scratch, target: Target, data: bytes, place: str) -> bytes:
    return bytes(shrink(data, lambda part: fault_of(scratch, target, bytes(part))[0] == place, seconds=5))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parsers", nargs="*", help="which to fuzz (default: all)")
    parser.add_argument("--inputs", type=int, default=20_000, help="for each parser; the slow ones get fewer")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    with Scratch() as scratch:
        every = targets(scratch)
        if unknown := set(arguments.parsers) - set(every):
            parser.error(f"no parser {', '.join(unknown)}; there are {', '.join(every)}")
        faults = sum(
            fuzz(scratch, name, every[name], round(arguments.inputs * every[name].share), arguments.seed)
            for name in arguments.parsers or every
        )
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
