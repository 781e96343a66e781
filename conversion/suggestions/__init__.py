"""What Tab offers for a reading: terms that it is short for, and how it may go on."""
