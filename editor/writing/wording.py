"""Proofreading's findings and progress, in words."""

from conversion.proofreading.findings import SPELLING, Finding
from userdata.language import tr


def describe(finding: Finding) -> str:
    text, proposals, uses = finding.text, finding.proposals, finding.uses
    if finding.kind == SPELLING:
        times = "once" if uses == 1 else f"{uses} times"
        return tr(f"{text}: {proposals[0]}? (used {times})", f"{text}: {proposals[0]}？（ほかに {uses} か所）")
    return tr(f"{text}: {', '.join(proposals)}?", f"{text}: {'、'.join(proposals)}？")


def share_read(done: int, total: int) -> str:
    return tr("Proofreading: {}%", "校正中: {}%").format(100 * done // total)
