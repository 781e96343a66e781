import pytest

from editor.text.errors import CommandError
from editor.vim.searching.regexp import compile_pattern


@pytest.mark.parametrize(
    ("source", "text", "wanted"),
    [
        (r"a+b?(c)|{", "a+b?(c)|{", "a+b?(c)|{"),
        (r"\v(ab)+c?", "xababd", "abab"),
        (r"\Va.*[", "ab a.*[", "a.*["),
        (r"\Ma\.\*", "abc", "abc"),
        (r"a^b$c", "a^b$c", "a^b$c"),
        (r"^*a", "*a", "*a"),
        (r"a\{-1,}", "aaa", "a"),
        (r"a\{,2}", "aaa", "aa"),
        (r"foo\zsbar\zebaz", "foobarbaz", "bar"),
        (r"\(a\+\)\@<=b", "baab", "b"),
        (r"\(x\|yy\)\@<!a.", "yya1 a2", "a2"),
        (r".*b\&a..", "axxb", "axx"),
        (r"\<カレー\>", "カレーパンとカレーを", "カレー"),
        (r"\<\k\+\>", "今日は", "今日は"),
        (r"\c\u\+", "abCD", "CD"),
        (r"[]a-c\-]\+", "x]b-", "]b-"),
        (r"[^[:alpha:] ]", "a 1", "1"),
        (r"[", "a[", "["),
        (r"\%x41[\u3042]", "Aあ", "Aあ"),
        (r"fu\%[nction]", "funk", "fun"),
        (r"\w\+", "語ab", "ab"),
        (r"a\_s*b", "a \n b", "a \n b"),
    ],
)
def test_a_pattern_matches_as_in_vim(source, text, wanted):
    pattern = compile_pattern(source)
    assert text[slice(*pattern.span(pattern.regex.search(text)))] == wanted


@pytest.mark.parametrize("source", [r"\(a", r"a\)", r"a\{x}", r"\+", r"[z-a]", r"\%q", r"\1", "\\%(" * 500])
def test_a_bad_pattern_is_named(source):
    with pytest.raises(CommandError, match="Invalid pattern"):
        compile_pattern(source)
