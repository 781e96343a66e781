"""What all of Emacs's commands stand on: their state, how they are declared, and what happens around each."""
