"""Fertility tables by age and parity: Whelpton's method, as Ishikawa applied it to Japan."""
