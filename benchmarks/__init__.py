"""Speed, measured on a quiet machine with `make bench`. docs/performance.md holds the current figures."""
