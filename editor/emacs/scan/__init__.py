"""Where Emacs's motions stop. These functions read a buffer's lines and change nothing."""
