"""Build every model and table: python -m tools.build SOURCES

SOURCES is a folder with the corpus/, sets/, words/ and lexicon/ that tools/sources.toml lists. docs/conversion.md
says what to install.

Later steps convert with the models of earlier ones, so all run in a copy of the source tree, under --work. That takes
an estimated five hours on one core. If it is stopped, the same command goes on from the step that was not finished.
"""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
_PACKAGES = ("conversion", "editor", "keymaps", "userdata", "tools")
_LIKE_WRITERS = "aozora python_docs blog_efcl"  # sources that the recurrent model reads more often at the end


class Step(NamedTuple):
    command: str  # after `python -m tools.`
    makes: str  # the names of files under conversion/
    trial: str = ""  # arguments that make it short


_MODELS = "models {corpus} {words} --work {work} --steps"
_TRAIN = "{sets}/wiki-train.tsv {sets}/everyday-train.tsv"
STEPS = {
    "lexicon": Step(
        f"{_MODELS} classes shapes mixed --id-def {{lexicon}}/id.def", "classes.json shapes.json mixed.bin"
    ),
    "counts": Step(
        f"{_MODELS} cut tokens words characters usage supplement priors",
        "tokens.bin words.bin characters.bin usage.bin supplement.bin priors.bin",
    ),
    "recurrent": Step(f"{_MODELS} neural", "neural.bin", "--epochs 0.2"),
    "recurrent-further": Step(
        f"{_MODELS} neural --go-on-from {{earlier}} --epochs 2.3 --stress {_LIKE_WRITERS}", "neural.bin", "--epochs 0.1"
    ),
    "vocabulary": Step(f"{_MODELS} vocabulary", "vocabulary.bin"),
    "variants": Step("models.variants {corpus}", "variants.bin"),
    "weights": Step(f"{_MODELS} weights --train {_TRAIN}", "weights.bin"),
    "writer": Step("models.writer {corpus}", "writer.bin", "--writers 20"),
    "kana": Step(f"models.kana {{corpus}} {_TRAIN}", "kana.bin"),
    "latin": Step("latin_words {corpus}", "latin.txt letters.bin"),
    "letter-nouns": Step("letter_nouns {corpus}", "letter_nouns.txt"),
    "tables": Step(
        "tables emoji english kanji collocates --joyo {words}/kanji/joyo.json --work {work} --corpus {corpus}",
        "emoji.bin english.bin kanji.bin collocates.bin",
    ),
    "completion": Step("models.completion {corpus}", "completion.bin"),
    "proofreading": Step("models.proofreading {corpus} {words} --work {work}", "proofreading.bin", "--minutes 0.3"),
}


def run(name: str, tree: Path, places: dict[str, Path], is_trial: bool) -> None:
    step = STEPS[name]
    if "{earlier}" in step.command:
        shutil.copytree(tree / "conversion/data", places["earlier"], dirs_exist_ok=True)
    words = [word.format(**places) for word in f"tools.{step.command} {step.trial * is_trial}".split()]
    if subprocess.run([sys.executable, "-m", *words], cwd=tree, env=os.environ | {"PYTHONPATH": str(tree)}).returncode:
        raise SystemExit(f"the step `{name}` failed")


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.build", description=__doc__)
    parser.add_argument("sources", type=Path)
    parser.add_argument("--work", type=Path, default=Path("build"), help="default: build")
    parser.add_argument("--trial", action="store_true", help="train very little, to try the builders on a small corpus")
    parser.add_argument(
        "--keep", action="store_true", help="at the end, put the new files in place of the shipped ones"
    )
    options = parser.parse_args()
    work = options.work.resolve()
    places = {name: (options.sources / name).resolve() for name in ("corpus", "sets", "words", "lexicon")}
    if missing := [name for name, path in places.items() if not path.is_dir()]:
        parser.error(f"{options.sources} has no folder {missing[0]}")
    places |= {"work": work / "models", "earlier": work / "earlier"}
    tree, done = work / "tree", work / "done"
    if not done.is_dir():
        for package in _PACKAGES:
            shutil.copytree(ROOT / package, tree / package, dirs_exist_ok=True)
        done.mkdir()
    for name in STEPS:
        if not (done / name).exists():
            print(f"== {name}", flush=True)
            run(name, tree, places, options.trial)
            (done / name).touch()
    made = {name for step in STEPS.values() for name in step.makes.split()}
    for path in (tree / "conversion").rglob("*") if options.keep else ():
        if path.name in made:
            (target := ROOT / path.relative_to(tree)).unlink(missing_ok=True)  # it may be mapped
            shutil.copy(path, target)
    print(f"The new files are in {(ROOT if options.keep else tree) / 'conversion'}")


if __name__ == "__main__":
    main()
