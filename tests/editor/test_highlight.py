from tests.support.driver import Driver


def coloured(driver, style):
    for _ in range(3):  # the lexer loads, the pause passes, the lines are lexed
        driver.frame()
        driver.advance(1).settle()
    return driver.frame().styled(f"syntax.{style}")


def opened(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    return Driver(path=tmp_path / name)


def test_markdown_and_the_code_in_it(tmp_path):
    driver = opened(tmp_path, "a.md", "# 見出し\n\n本文\n\n```python\nimport os\n```\n")
    assert coloured(driver, "heading") == ["# 見出し"]
    assert coloured(driver, "keyword") == ["import"]


def test_colours_follow_an_edit_at_once_and_are_put_right_later(tmp_path):
    driver = opened(tmp_path, "a.py", "x = 1\nimport os\n")
    assert coloured(driver, "keyword") == ["import"]
    assert driver.type('"""<CR>').frame().styled("syntax.keyword") == ["import"]
    assert coloured(driver, "keyword") == []


def test_only_lines_near_the_window_are_lexed(tmp_path):
    from editor.ui.highlight import Highlighter

    driver = opened(tmp_path, "a.py", 'def f():\n    """a\n\nif\n"""\n\n' * 5000).type("<M->>")
    assert set(coloured(driver, "keyword")) == {"def"}
    assert len(driver.editor.buffer.state(Highlighter).spans) < 200


def test_a_file_of_unknown_kind_stays_plain(tmp_path):
    assert coloured(opened(tmp_path, "notes", "import os\n"), "keyword") == []
