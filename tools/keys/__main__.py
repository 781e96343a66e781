"""Type generated key sequences into real Vim or Emacs and into kakite, and report where the texts differ."""

import argparse
import json
import sys
import tempfile
from functools import partial
from importlib import import_module
from pathlib import Path
from random import Random
from typing import cast

from tools.keys.runner import GARBLED, Case, Peer, Reference, isolate, run_kakite, run_kakite_in_terminal, shrink


def _report(case: Case, wanted: str, got: str) -> None:
    """Show only the lines from the first difference to the last."""
    one, other = wanted.split("\n"), got.split("\n")
    start = next(row for row, pair in enumerate(zip([*one, None], [*other, None], strict=False)) if pair[0] != pair[1])
    while len(one) > start < len(other) and one[-1] == other[-1]:
        del one[-1], other[-1]
    print(
        f"{case.keys}\n  on {case.text[:20]!r}, from line {start + 1}\n  wanted {one[start:]}\n  got    {other[start:]}"
    )


def _absolute(name: str) -> Path:
    return Path(name).absolute()


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.keys", description=__doc__)
    parser.add_argument("editor", choices=("vim", "emacs"))
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", metavar="KIND", help="generate one kind of sequence")
    parser.add_argument("--cases", type=Path, metavar="FILE", help="type these key sequences, one a line, instead")
    parser.add_argument("--text", type=Path, metavar="FILE", help="type into this text, not the generator's own")
    parser.add_argument("--show", type=int, default=20, metavar="N", help="shrink and show so many differences")
    parser.add_argument("--terminal", action="store_true", help="run kakite in a pseudo-terminal, which is slow")
    parser.add_argument("--cache", type=_absolute, metavar="FILE", help="keep the real editor's answers here")
    parser.add_argument("--record", type=_absolute, metavar="FILE", help="write the cases and the real answers as JSON")
    args = parser.parse_args()

    peer = cast(Peer, import_module(f"tools.keys.{args.editor}"))
    random, reference = Random(args.seed), Reference(peer, args.cache)
    cases = [peer.generate(random, args.only) for _ in range(args.count)]
    if args.cases:
        cases = [Case(cases[0].text, keys) for keys in args.cases.read_text("utf-8").splitlines() if keys]
    total = len(cases)
    if args.text:
        cases = [case._replace(text=args.text.read_text("utf-8")) for case in cases]
    ours = partial(run_kakite, args.editor)
    if args.terminal:
        ours = partial(run_kakite_in_terminal, args.editor, save_and_quit=peer.SAVE_AND_QUIT)
    sys.path[0] = str(Path(sys.path[0]).absolute())
    with tempfile.TemporaryDirectory() as home:
        isolate(home)
        cases = [case for case, wanted in zip(cases, reference(cases), strict=True) if GARBLED not in wanted]
        answers = reference(cases)
        different = [case for case, wanted in zip(cases, answers, strict=True) if ours(case) != wanted]
        for case in dict.fromkeys(shrink(case, reference, ours) for case in different[: args.show]):
            _report(case, reference([case])[0], ours(case))
    reference.save()
    if args.record:
        texts = list(dict.fromkeys(case.text for case in cases))
        rows = [[texts.index(case.text), case.keys, wanted] for case, wanted in zip(cases, answers, strict=True)]
        listed = ",\n".join(json.dumps(row, ensure_ascii=False) for row in rows)
        args.record.write_text(
            f'{{"texts": {json.dumps(texts, ensure_ascii=False)},\n"cases": [\n{listed}\n]}}\n', "utf-8"
        )
    if len(cases) < total:
        print(f"{total - len(cases)} left out, in which {args.editor} saved broken characters or did not finish")
    print(f"{len(cases) - len(different)} of {len(cases)} key sequences match {args.editor}")
    return bool(different)


if __name__ == "__main__":
    sys.exit(main())
