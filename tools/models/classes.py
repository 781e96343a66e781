"""The table of word classes, from Mozc's id.def."""

import json
from pathlib import Path


def build(id_def: Path, out: Path) -> None:
    rows = [line.split(" ", 1)[1].split(",") for line in id_def.read_text("utf-8").splitlines()]
    terms = sorted({term for row in rows for term in row})
    index = {term: number for number, term in enumerate(terms)}
    table = {"format": 1, "terms": terms, "classes": [[index[term] for term in row] for row in rows]}
    (out / "classes.json").write_text(json.dumps(table, ensure_ascii=False, separators=(",", ":")) + "\n", "utf-8")
