"""The formal methods: pure functions on arrays and frames."""
