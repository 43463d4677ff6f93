"""The parts of a briefing: results put into words, charts and tables."""
