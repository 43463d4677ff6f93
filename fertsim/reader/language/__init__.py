"""What the text of one cell says: a word, a year, an age, a place or a number."""
