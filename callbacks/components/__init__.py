"""Parts of pages' answers."""
