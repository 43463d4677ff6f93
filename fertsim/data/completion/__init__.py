"""Unfinished cohorts completed from the latest rates, with bands from the errors that this made in the past."""
