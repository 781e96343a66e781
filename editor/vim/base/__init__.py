"""What all of Vim's commands stand on: their state, how they are declared, and what happens around each."""
