"""Proofreading's findings and progress, in words."""

from conversion.markup import GAP
from conversion.proofreading.findings import Finding, Reason, difference
from userdata.language import tr

_LONGEST_QUOTE = 12  # characters of a bracket's content that are shown


def describe(finding: Finding) -> str:
    text, proposals = finding.text, finding.proposals
    if finding.reason == Reason.NOT_CLOSED:
        quote = text.replace(GAP, "…")[:_LONGEST_QUOTE] + "…" * (len(text) > _LONGEST_QUOTE)
        return tr(
            f"{quote}: {text[0]} is not closed in its paragraph", f"{quote}: {text[0]} が段落の中で閉じていません"
        )
    if finding.reason == Reason.NOT_OPENED:
        return tr(f"{text}: this bracket was never opened", f"{text}: 対応する開き括弧がありません")
    if finding.reason == Reason.BLOCK_NOT_CLOSED:
        return tr(f"{text}: this block is never closed", f"{text}: このブロックが閉じていません")
    remark = _remark(finding)
    if not proposals:
        return f"{text}: {remark}"
    question = tr(f"{text}: {', '.join(proposals)}?", f"{text}: {'、'.join(proposals)}？").replace(GAP, "…")
    return question + (tr(f" ({remark})", f"（{remark}）") if remark else "")


def _remark(finding: Finding) -> str:
    own, usual = finding.uses
    match finding.reason:
        case Reason.RARER_SPELLING:
            return tr(
                f"this spelling {_times(own)}, the proposed one {_times(usual)}",
                f"この表記は {own} か所、提案の表記は {usual} か所",
            )
        case Reason.POLITE_AMONG_PLAIN:
            return tr(
                f"です・ます {_times(own)}, である {_times(usual)}", f"です・ます体は {own} 文、である体は {usual} 文"
            )
        case Reason.PLAIN_AMONG_POLITE:
            return tr(
                f"である {_times(own)}, です・ます {_times(usual)}", f"である体は {own} 文、です・ます体は {usual} 文"
            )
        case Reason.DROPPED_RA:
            return tr("ら is dropped", "ら抜き言葉")
        case Reason.LOOK_ALIKE:
            char = finding.text[difference(finding.text, finding.proposals[0])[0]]
            code = f"U+{ord(char):04X}"
            return tr(f"{char} is {code}, which only looks alike", f"{char} は形の似た別の文字 {code}")
    return ""


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count} times"


def share_read(done: int, total: int) -> str:
    return tr("Proofreading: {}%", "校正中: {}%").format(100 * done // total)
