"""Every country as it came to be: its inputs by year, their estimation, and its history."""
