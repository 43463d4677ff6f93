"""Speed and load measurements. Run them with make bench."""
