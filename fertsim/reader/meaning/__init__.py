"""From tables to the rates of one population."""
