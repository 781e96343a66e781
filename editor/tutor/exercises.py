"""The tutor's exercises. In their text, `<command>` stands for the key that the user has for that command."""

from typing import NamedTuple


class Exercise(NamedTuple):
    """`keys` are romaji and `<command>`s. One followed by （「text」になるまで） is repeated until that shows."""

    title: str
    text: str
    keys: str
    goal: str
    given: str = ""  # already on the practice line
    mends: bool = True  # the first conversion is wrong, and the exercise is to put it right


CHAPTERS = {
    "変換する": (
        Exercise(
            "文をまるごと変換する",
            "日本語入力をオンにすると、ステータス行の左端が「あ」になります。\n"
            "ローマ字で文の終わりまで打ち、<convert> で変換、<commit> で確定します。\n"
            "打ち間違えたら <delete-reading-backward> で消せます。最初からやり直すなら <drop-reading> です。",
            "<toggle-japanese> ashitahatoshokandebenkyoushimasu. <convert> <commit>",
            "明日は図書館で勉強します。",
            mends=False,
        ),
        Exercise(
            "打ち間違いと英単語",
            "「ん」の n が一つでも、一字くらい打ち間違えても、そのまま変換できます。\n"
            "直された文節には印が付きます。英単語も、切り替えずに続けて打てます。",
            "konnichiha. <convert> <commit> redisnisetsuzokushimsu. <convert> <commit>",
            "こんにちは。redisに接続します。",
            mends=False,
        ),
        Exercise(
            "候補を選ぶ",
            "もう一度 <next-candidate> を押すと、候補の一覧が開きます。番号でも選べます。\n"
            "行き過ぎたら <previous-candidate> で前の候補に戻ります。\n"
            "選んだ候補は学習され、次からは最初に出ます（この練習帳では終了するまで）。",
            "kisha <convert> <next-candidate>（「汽車」になるまで） <next-candidate> <previous-candidate> <commit>",
            "汽車",
        ),
        Exercise(
            "文節を移る",
            "反転している部分が、いま選んでいる文節です。\n"
            "<previous-bunsetsu> と <next-bunsetsu> で、直したい文節へ移ります。",
            "ashitanokouen <convert> <next-bunsetsu> <next-candidate>（「公演」になるまで） <commit>",
            "明日の公演",
        ),
        Exercise(
            "カタカナと英字",
            "<spell-in-katakana> でカタカナ、<spell-in-hiragana> でひらがな、"
            "<spell-in-narrow-latin> で英字になります。\n"
            "大文字で打ち始めた単語は、文の途中でも英字のままです。",
            "neko <spell-in-katakana> <commit> toGitHub <commit>",
            "ネコとGitHub",
        ),
        Exercise(
            "数・日付・記号",
            "数は 25、２５、二十五 のどの書き方でも選べます。\n"
            "「きょう」には今日の日付、「やじるし」や「ほし」には記号の候補もあります。",
            "2025nen <convert> <next-candidate>（「令和7年」になるまで） <commit>",
            "令和7年",
        ),
        Exercise(
            "確定を取り消す",
            "確定した直後なら、<undo-commit> で候補を選ぶところまで戻れます。",
            "kikai <convert> <commit> <undo-commit> <next-candidate>（「器械」になるまで） <commit>",
            "器械",
        ),
    ),
    "区切りを直す": (
        Exercise(
            "別の区切り方にする",
            "文節の区切りが違うときは、まず <take-next-cut> を押してみてください。\n"
            "次に有力な区切り方に変わります。行き過ぎたら <undo-recut> で戻れます。",
            "kokodehakimonowonugu <convert> <take-next-cut>（「履物」になるまで） <commit>",
            "ここで履物を脱ぐ",
        ),
        Exercise(
            "文節を縮める・伸ばす",
            "<shorten-bunsetsu> で文節が一字縮み、<lengthen-bunsetsu> で一字伸びます。\n"
            "確定した区切りは学習されるので、同じ直しを繰り返さずにすみます。",
            "kyouhaishaniiku <convert> <shorten-bunsetsu>（「今日歯医者に」になるまで） <commit>",
            "今日歯医者に行く",
        ),
        Exercise(
            "読みを見ながら切り直す",
            "<start-recut> を押すと、二つの文節が読みに戻り、区切りにカーソルが出ます。\n"
            "<move-cut-left> と <move-cut-right> で区切りを動かし、<try-cut> で試しに変換します。\n"
            "違っていたらそのまま動かし直し、よければ <convert> で決めます。",
            "kyoukainiiku <convert> <start-recut> <move-cut-left> <move-cut-left> <try-cut> "
            "<move-cut-left> <convert> <commit>",
            "今日買いに行く",
        ),
    ),
    "続きを補う": (
        Exercise(
            "薄い字の続きを採る",
            "読みを打っていると、続きの予測がカーソルの後ろに薄い字で出ます。\n"
            "合っていれば <select-suggestion> で採り、そのまま次を打てます。違っていれば、気にせず\n"
            "打ち続けてください。<convert> や <commit> で勝手に入ることはありません。",
            "yoroshikuone <select-suggestion> . <commit>",
            "よろしくお願いします。",
            mends=False,
        ),
        Exercise(
            "自分の言い回しを覚えさせる",
            "予測のもとになるのは、あなたがこれまでに書いた文です。一度、全部打ちましょう。",
            "kekkanoshousaihafurokudenoberu. <convert> <commit>",
            "結果の詳細は付録で述べる。",
            mends=False,
        ),
        Exercise(
            "二度目は打ち始めるだけ",
            "書き出しを打つだけで、文の終わりまで出ます。",
            "kekkano <select-suggestion> <commit>",
            "結果の詳細は付録で述べる。",
            mends=False,
        ),
        Exercise(
            "途中まで採る",
            "<take-next-bunsetsu> を押すたびに、予測を一文節ずつ採ります。その先は自分で打ちます。\n"
            "二度と出てほしくない予測は、<select-suggestion> で採ってから <forget-candidate> で消せます。",
            "kekkano <take-next-bunsetsu> shouryakusuru. <convert> <commit>",
            "結果の詳細は省略する。",
            mends=False,
        ),
    ),
    "長い用語を略して打つ": (
        Exercise(
            "一度だけ全部打つ",
            "確定した複合語やカタカナ語は、自動で覚えます。登録の操作はいりません。",
            "shizengengoshori <convert> <commit>",
            "自然言語処理",
            mends=False,
        ),
        Exercise(
            "二度目からは略す",
            "読みを好きなように略して打つと、覚えた用語が「→」の後ろに出ます。\n<select-suggestion> で選びます。",
            "shigensho <select-suggestion> <commit>",
            "自然言語処理",
        ),
        Exercise(
            "文の途中で略す",
            "略した読みは、文のどこにあってもかまいません。\n"
            "文の終わりまで打ってから <select-suggestion> を押すと、文全体が変換されます。",
            "daigakudeshigenshowomanabu. <select-suggestion> <commit>",
            "大学で自然言語処理を学ぶ。",
        ),
    ),
    "漢字の形で選ぶ": (
        Exercise(
            "形で候補を絞る",
            "漢字の形を三つに分けて、キーで伝えます。\n"
            "  <mark-left-right> 左右に分かれる字（漢・幹・特）\n"
            "  <mark-top-bottom> 上下に分かれる字（字・監・吉）\n"
            "  <mark-other> そのほかの字（事・長・出）\n"
            "変換中に押すと、一回目は最初の漢字、二回目は最後の漢字で絞り込みます。\n"
            "一覧の右側の ⿰（左右）、⿱（上下）、□（そのほか）が候補の形で、\n"
            "その横のキーを押せば絞り込めます。",
            "kanji <convert> <mark-top-bottom> <mark-other> <commit>",
            "監事",
        ),
        Exercise(
            "読みと一緒に形を打つ",
            "読みの前に最初の漢字の形、後ろに最後の漢字の形を付けることもできます。\n"
            "一字の語は <mark-dummy> で閉じます。迷う語にだけ付ければ十分です。",
            "<mark-left-right> kanji <mark-other> <convert> <commit>",
            "幹事",
        ),
    ),
    "書いてある文字を変換する": (
        Exercise(
            "かなと漢字が混ざった語",
            "<convert-text> は、カーソルの前の語句（または選択範囲）を変換します。\n"
            "すでに漢字になっているところは変わりません。",
            "<convert-text> <commit>",
            "漢字に変換",
            "かん字にへん換",
            mends=False,
        ),
        Exercise(
            "書いてある漢字に続ける",
            "<resume-composing> を押すと、カーソルの前の語句を読みに取り込んで続きを打てます。",
            "<resume-composing> patsuhyakuchuu <convert> <commit>",
            "百発百中",
            "百",
            mends=False,
        ),
        Exercise(
            "再変換",
            "<reconvert> は、書いてある漢字を読みに戻して、候補を選び直します。",
            "<reconvert> <next-candidate>（「科学」になるまで） <commit>",
            "科学",
            "化学",
        ),
    ),
}
