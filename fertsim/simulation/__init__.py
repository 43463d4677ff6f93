"""The microsimulation: inputs, monthly tables, kernel, counts, rates, and the cache."""
