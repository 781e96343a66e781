"""Keys of Emacs that kakite lacks and that would go on to read something. Unbound, their answers would be typed."""

# By what they read: `l` is a line, and `k` a key.
_BY_QUESTIONS = {
    "l": {
        "Lisp": "M-:, M-Esc :, C-x M-:, C-x M-Esc",
        "async-shell-command": "M-&, C-x p &",
        "xref": "M-., M-?, C-M-., C-x 4 ., C-x 5 .",
        "Dired": "C-x C-d, C-x 4 d, C-x 5 d, C-x t d, C-x p d",
        "help": "C-h v, C-h d, C-h F, C-h P, C-h R, C-h S, C-h L, C-h I, C-h C",
        "frames": "C-x 5 b, C-x 5 f, C-x 5 C-f, C-x 5 r, C-x 5 C-o",
        "tabs": "C-x t b, C-x t f, C-x t C-f, C-x t C-r, C-x t r, C-x t G, C-x t Enter",
        "coding systems": "C-x Enter c, C-x Enter k, C-x Enter t, C-x Enter l, C-x Enter F, C-x Enter x, C-x Enter X",
        "project": "C-x p p, C-x p c, C-x p x, C-x p G, C-x p F, C-x p !, C-x p k",
        "version control": "C-x v d, C-x v ~, C-x v x, C-x v G, C-x v u, C-x v m",
        "rename-buffer": "C-x x r",
        "display-buffer": "C-x 4 C-o",
        "find-file-read-only-other-window": "C-x 4 r",
        "input methods": "C-x Enter C-\\, C-h C-\\",
        "clone-indirect-buffer": "C-x 4 c",
        "two-column": "C-x 6 b, F2 b",
        "edit-kbd-macro": "C-x C-k e",
        "hi-lock": "M-s h u",
    },
    "ll": {
        "hi-lock": "M-s h r, M-s h p, M-s h l",
        "version control": "C-x v s, C-x v r",
        "coding systems": "C-x Enter p",
    },
    "kl": {"project": "C-x 4 p, C-x 5 p, C-x t p"},
    "k": {
        "window registers": "C-x r w, C-x r f",
        "Calc": "C-x *",
        "help": "C-h K",
        "menus": "M-`, F10",
    },
    "": {"Lisp": "C-x C-e", "spelling": "M-$", "recursive edits": "C-M-c", "kbd-macro-query": "C-x q, C-x C-k q"},
}

# Each key sequence, with the name of its feature and what it reads.
LACKING = {
    keys: (name, questions)
    for questions, features in _BY_QUESTIONS.items()
    for name, listed in features.items()
    for keys in listed.split(", ")
}
# These still take their next key.
EMPTY_PREFIXES = {*(("C-x", key) for key in "56tv"), ("C-x", "v", "M"), ("F2",), ("M-s", "h"), ("C-h", "4")}
