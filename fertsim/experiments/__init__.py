"""A scenario, its run, its story, its charts and its file."""
