"""A seeded generator of what Vim users type. It keeps clear of the differences that docs/vim.md lists."""

import re
from random import Random

from tools.keys.runner import Case

PROSE = """\
The quick fox, it said (in "low tones" 12) ran.
  A second line follows.  Is it short? Yes!
plain-words and snake_case fox fox 007


Last part: the fox's den [deep] lies here.
\x20\x20
end
"""
CODE = """\
int main(int argc, char **argv)
{
\tint total = 0x1F + count[2];
    if (total > -3 && name == "a (b") {
        call(one, two(3), 'x');

\t}
    return 99;\x20
}
"""
JAPANESE = """\
私はコーヒーを飲む、the fox も飲む
\u3000東京タワーは高い (333 m) と "聞いた" が
a1 狐\tfox と犬

  ひらがなとカタカナと漢字
"""
MARKUP = """\
<div class="a"><p>The <b>fox</b> ran</p>
  <p>line `two` is 10, <i></i> 9</p>
</div>
# a comment line in the fox file
# that goes on
> quoted text, and more of it than will fit on a single line of a terminal that is narrow
> the end
- item 3
b 20
a 100
b 20
"""
TEXTS = (PROSE, PROSE, CODE, JAPANESE, MARKUP, "one fox\n")

# `{name}` stands for one of that rule's choices, which spaces separate. A space that is typed is written `␣`.
_RULES = {
    "n": "∅ ∅ ∅ ∅ ∅ 2 2 3 5",
    "c": 'e o a t ␣ , ( ) " x n 1 . は を',
    "reg": '∅ ∅ ∅ ∅ ∅ ∅ "a "b "A "_ "0 "1 "2 "-',
    "go": "{n}j {n}j {n}w {n}w {n}e {n}l $ G 3G 4G f{c} {n}jw {n}j{n}w 2j$ 5G2w",
    "motion": "{n}h {n}l {n}j {n}k {n}w {n}W {n}b {n}B {n}e {n}E {n}ge {n}gE 0 ^ {n}$ {n}g_ {n}| 12| gg "
    "{n}G {n}+ {n}- "
    "{n}_ {n}<CR> {n}<Space> {n}<BS> {n}f{c} {n}F{c} {n}t{c} {n}T{c} {n}; {n}, % 50% {n}( {n}) {n}{ {n}} "
    "{rare} {find}",
    "rare": "H M L 2H 2L [( ]) [{ ]} [[ ]] [] ][ g0 g^ gm gM `a 'a `` '' `[ `] `< `> '< '> `. `^ <C-n> <C-p> 9go ]' [`",
    "find": "/{pattern}<CR> ?{pattern}<CR> {n}n {n}N {n}* {n}# g* g# /{pattern}/{offset}<CR> ?{pattern}?{offset}<CR> "
    "2/{pattern}<CR> /<CR> //e<CR> /fox/;/e<CR>",
    "offset": "e e+1 e-1 s+2 b-1 +1 -1 0",
    "pattern": r"fox fox e t. o\+ \<lt>t e\> \<lt>\w\{3}\> [aeiou]\{2} ^\s* $ ^ ^$ \d\+ \u\l \v(a|i)(n|t) "
    r"\cTHE f\zsox "
    r"fo\zex \s\+$ .* x* \(o\).*\1 n\n \n\n \_s\+ [^␣]* \V. a.\{-}e \W \%(in\|it\) t\@<lt>=h o\(x\)\@! [[:upper:]] "
    r"と \k\+ \%3l. \%Vo . nothing \a\= \S\+ \v<lt>\w \.$",
    "object": '{n}iw {n}aw {n}iW {n}aW {n}is {n}as {n}ip {n}ap {n}i( {n}a( ib i[ a[ {n}i{ a} iB i" a" 2i" i\' a\' i` '
    "i<lt> a> {n}it {n}at iw aw",
    "target": "{motion} {motion} {motion} {object} {object} v{motion} V{motion} <C-v>{motion} gn gN",
    "word": "X new a␣b 語 12 (x) foo.␣Bar",
    "key": '{word} {word} {word} {word} <CR> <BS> <BS><BS> <C-w> <C-u> <Tab> <C-t> <C-d> <C-r>" <C-r>a '
    "<C-r>0 <C-e> <C-y> "
    "<C-a> <C-v><Tab> <C-v>u3042 <C-v>065 <C-o>{one} <C-g>u <C-r>. ␣",
    "one": "0 $ w b dw D x j k p dd ~ u yy e",
    "text": "{word}<Esc> {word}<Esc> {key}{key}<Esc> {key}{key}{key}<Esc> {word}{key}{word}<Esc> <Esc>",
    "insert": "{n}i{text} {n}a{text} {n}I{text} {n}A{text} {n}o{text} {n}O{text} gI{text} gi{text} {n}R{text} "
    "{n}s{text} {n}S{text} {n}C{text} {reg}{n}cc{text}",
    # Should the motion fail, what follows it must be harmless in Normal mode.
    "operator": "{reg}{n}d{target} {reg}{n}d{target} {reg}{n}y{target} {reg}y{target}P "
    "{reg}{n}c{target}語<Esc> >{target} "
    "<lt>{target} gU{target} gu{target} g~{target} g?{target} {reg}{n}dd {reg}{n}yy {n}>> {n}<lt><lt> "
    "{n}gUU {n}g~~ guu",
    "simple": "{reg}{n}x {reg}{n}X {reg}{n}D {reg}{n}Y {n}J {n}gJ {n}~ {n}r{c} {n}r<CR> r<Tab> {n}<C-a> "
    "{n}<C-x> 15<C-x> "
    "{put} {put} {put} {n}. . . {n}u u {n}<C-r> ma mb",
    "put": "{reg}{n}p {reg}{n}P {reg}{n}gp {reg}{n}gP ]p [p",
    "mode": "v v V <C-v> <C-v>",
    "grow": "{motion} {motion} {go} {go} {object} o O $ {mode}{go}",
    "select": "{mode}{grow} {mode}{grow}{grow} v{go}{go} <C-v>{n}j{n}l <C-v>{n}j{n}w V{n}j gv gv{go} {mode} 1v 3v gn",
    "act": "{reg}d {reg}y {reg}x X D Y c語<Esc> s語<Esc> C語<Esc> S語<Esc> R語<Esc> r{c} ~ u U J gJ "
    "{n}> {n}<lt> {reg}p P "
    "I語<Esc> A語<Esc> {n}<C-a> g<C-a> <C-x> <Esc> g? :d<CR> :s/{pattern}/-/g<CR> :normal␣A;<CR> :m0<CR>",
    "visual": "{select}{act}<Esc> <C-v>{n}j{n}lI{word}<Esc> <C-v>{n}j{n}lA{word}<Esc> <C-v>{n}j$A{word}<Esc>",
    "address": "1 2 3 5 . $ .+1 .-1 $-1 +2 - /fox/ ?e? /e/+1 'a",
    "range": "∅ ∅ ∅ % % {address} {address} 1,{address} {address},$ 2,4 .,+1 2;+2 1,3",
    "replacement": r"X ∅ [&] \0\0 \u& \U&\Ex \1 a\rb ~ \& \t <lt>\L&> 語 \=line('.')*2",
    "flags": "∅ ∅ /g /g / /gi /e /I /& /g␣2 /n",
    "command": "d d␣a d␣2 y y␣A m0 m$ m+1 m-2 t. t0 t$ co2 j j! j␣3 > >> <lt> pu pu! pu␣a ka "
    "s/{pattern}/{replacement}{flags} s/{pattern}/{replacement}{flags} s/{pattern}/{replacement}{flags} s//Y/ s && "
    "normal␣{normal} normal␣{normal} le␣2 ce␣40 ri␣50 retab",
    "normal": "Ax dw I#␣ x. wD yyp dd 2~ . fox J @a ciwZ",
    "ex": ":{range}{command}<CR> :{range}{command}<CR> :{range}{command}<CR> :{address}<CR> "
    ":{lines}g/{pattern}/{command}<CR> "
    ":{lines}v/{pattern}/{command}<CR> :{lines}sort{sort}<CR> & g& @: :d|d<CR> :u<CR> :red<CR> 2:d<CR> "
    ":%s/{pattern}/X/gc<CR>{answer}<Esc>",
    "answer": "<Esc> y<Esc>",
    "lines": "∅ ∅ ∅ % 2,$ 1,3",
    "sort": r"∅ ! ␣u ␣n ␣i !␣n ␣iu ␣/.␣/ ␣/\a\+/␣r ␣x",
    "change": "{operator} {operator} {simple} {simple} {insert} {visual}",
    "macro": "qa{change}{go}q{n}@a qa{go}{change}q{n}@a@@ qa{insert}jq{n}@a qaxqqA{go}q2@a qa{ex}q@a",
    "jump": "{n}<C-o> {n}<C-o> {n}<Tab> G gg 3G /fox<CR> } % `` '' ma `a 'a dd x g; g, Ox<Esc> J n",
    "format": "gqq gqj gqap gqip gqG gwip gww Vjgq gggqG == =j =G =ap gg=G >>== :set␣tw=30<CR> :set␣tw=20␣ai<CR>",
    "set": ":set␣{option}<CR>",
    "option": "ai ai ic ic␣scs nows noet ts=4 sw=2 sw=3␣sr js nosol sts=4 gd nf=alpha nf-=octal ww=h,l,~ sta tw=25",
    "undo": "u u 2u <C-r> uu<C-r> {change} {change} {ex}",
    "inline": "{n}x r{c} {n}~ i{word}<Esc> A{word}<Esc> D diw gUiw w",
    "again": "∅ U u xU",
    "lhs": "H H ,a ,, gx <lt>Space> <lt>C-k> <lt>Leader>d x Y dd 1x",
    "rhs": "J dd y$ xp ddp A!<lt>Esc> ciwX<lt>Esc> :s/e/E/<lt>CR> 2x jx kx nzz x H fzx <lt>Nop> yyp @a . "
    "<lt>Cmd>d<lt>CR> :d\\|d<lt>CR> viw <lt>C-v>j xx /fox<lt>CR>",
    "mapped": "H H H 2H ,a ,, ,x gx <Space> <C-k> \\d x Y dd 1x u . dH vH<Esc> viwx<Esc> qaHq@a "
    ":normal␣Hx<CR> :normal!␣x<CR> "
    "fH rH {go} :unmap␣H<CR> :nmapclear<CR>",
    "map": ":{mapper}␣{lhs}␣{rhs}<CR> :{mapper}␣H␣{rhs}<CR> :ono␣H␣{inner}<CR> :xno␣H␣{inner}<CR> "
    ":let␣mapleader=','<CR>",
    "mapper": "nnoremap nnoremap nn noremap nmap map nno␣<lt>silent> nn␣<lt>buffer>",
    "inner": "iw $ e i( :<lt>C-u>normal␣viw<lt>CR>",
    "short": ":{shortener}␣{name}␣{long}<CR> :iab␣teh␣{long}<CR> :{imapper}␣{ilhs}␣{long}<CR> :ino␣jk␣<lt>Esc><CR>",
    "shortener": "iabbrev iab ab inoreabbrev",
    "imapper": "inoremap inoremap imap noremap!",
    "name": "teh teh #i @@ x/ 語 q",
    "ilhs": "jk jj ( <lt>C-t> ;; <lt>Tab> jkl",
    "long": "the the two␣words ()<lt>Left> a<lt>CR>b 長い語 <lt>Esc>A! <lt>C-o>0 teh␣ <lt>C-r>=1+2<lt>CR> "
    "Z<lt>BS><lt>BS>",
    "piece": "teh teh teh ␣ ␣ . <CR> <Tab> #i @@ x/ 語 q j jk jj ( <C-t> ;; l a <BS> <C-v>␣ <C-o>0 。",
    "shorthand": "{entry}{piece}{piece}{piece}{piece}<Esc><Esc>",
    "entry": "i a A o I cw 2a",
    "flag": "r o ro ro n n 2 l j rol",
    "leading": ":set␣fo+={flag}<CR> :set␣fo+={flag}␣ai<CR> :set␣fo+={flag}␣tw=24␣ai<CR> :set␣fo+={flag}␣tw=30<CR> "
    ":set␣fo-={dropped}␣tw=26<CR> :set␣fo+=ro␣paste<CR> :set␣fo+=ro␣com=b:*,b:-,n:><CR>",
    "dropped": "c t q",
    "sign": "∅ > >␣ >␣>␣ #␣ # //␣ %␣ -␣ *␣ /*␣ /* 1.␣ 12)␣ ␣␣3.␣ ␣␣>␣ >␣1.␣ ␣␣",
    "prose": "word one␣two␣three␣four␣five␣six␣seven␣eight␣nine␣ten␣eleven␣twelve ∅",
    "item": "o{sign}{prose}<Esc> o{sign}{prose}<CR>{prose}<Esc> o{sign}{prose}<CR><CR>x<Esc> o{sign}x<CR>/<Esc>",
    "lead": "{item} ox<Esc> Ox<Esc> o<Esc> A<CR>y<Esc> wi<CR><Esc> 2oz<Esc> gqq gqap gqk gqip kJ J A␣{prose}<Esc> k .",
    "stem": "f fo s l t T li ∅ ca ./c",
    "completer": "<C-n> <C-n> <C-p> <C-x><C-n> <C-x><C-n> <C-x><C-p> <C-x><C-f> <C-x><C-l>",
    "completion": "o{stem}{completer}<Esc> o{stem}{completer}{completer}<Esc> "
    "O{stem}{completer}{completer}{completer}␣x<Esc>",
    "past": ":s/e/E/<CR> :d<CR> :t.<CR> /fox<CR> ?the<CR> :normal␣Ax<CR>",
    "window": "q:k<CR> q:kk<CR> q:id<CR> q:kA|d<CR> q/k<CR> q?k<CR> q/ie<Esc><CR> :<C-f>k<CR> :s/o/0<C-f>A/g<CR> "
    "/fo<C-f><CR> d/<C-f>k<CR> q:k:q<CR> q:kdd<CR> Vjq:Ad<CR>",
    "travel": ":earlier␣1f<CR> :earlier␣1f<CR> :earlier␣2f<CR> :later␣1f<CR> :earlier␣1<CR> "
    ":earlier␣5m<CR> :later␣1h<CR>",
    "edit": "x dd Ax<Esc> :w<CR> :w<CR> J",
    "any": "{go} {go} {motion} {change} {change} {change} {change} {ex} {macro} {jump}",
}
_SEQUENCES = {
    "motion": "{go} {motion} {motion} {motion}",
    "operator": "{go} {go} {operator} {go} {simple}",
    "object": "{go} {go} {go} d{object} {go} v{object}{object}d",
    "insert": "yw {go} {insert} {go} {simple}",
    "simple": "{go} {operator} {go} {simple} {simple} {simple}",
    "visual": "{go} {go} {visual} {go} {simple} {visual}",
    "repeat": "{go} {change} {go} {n}. {go} .",
    "search": "{go} {find} {find} d{find}",
    "ex": "{go} ma {go} {ex} {ex}",
    "macro": "{go} {macro} {simple}",
    "jump": "{jump} {jump} {jump} {jump} {jump} {jump}",
    "undo": "{go} {change} {go} {undo} {undo} {undo}",
    "line": "{go} {inline} {go} {inline} {inline} U {again}",
    "format": "{go} {format} {format}",
    "option": "{set} {set} {go} {any} {any}",
    "map": "{map} {map} {go} {mapped} {mapped} {mapped}",
    "abbreviation": "{short} {short} {go} {shorthand} {simple}",
    "leader": "{leading} {go} {item} {lead} {lead}",
    "completion": "{go} {completion} {simple}",
    "history": "{past} {past} {go} {window} {simple}",
    "earlier": "{edit} {edit} {edit} {edit} {edit} {edit} {travel} {travel}",
    "mixed": "{any} {any} {any} {any} {any}",
}
# The cursor's place shows in the text. So does the unnamed register, and so does the column that `j` aims for.
_PROBES = ("<Esc>i¦<Esc>", "<Esc>i¦<Esc>", '<Esc>i¦<Esc>Go<C-r><C-r>"<Esc>', "<Esc>ji¦<Esc>")
# Japanese is filled differently, and `=` knows only the main rules of C.
_FORMATTED = (PROSE, MARKUP)


def _expand(random: Random, template: str) -> str:
    return re.sub(r"\{([a-z]+)\}", lambda name: _expand(random, random.choice(_RULES[name[1]].split())), template)


def generate(random: Random, kind: str | None = None) -> Case:
    kind = kind or random.choice(list(_SEQUENCES))
    steps = [_expand(random, step).replace("∅", "").replace("␣", " ") for step in _SEQUENCES[kind].split()]
    steps.append(random.choice(_PROBES))
    return Case(random.choice(_FORMATTED if kind in ("format", "leader") else TEXTS), "".join(steps), tuple(steps))
