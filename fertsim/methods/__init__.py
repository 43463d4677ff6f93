"""The formal methods, each with its inputs, its results and its charts."""
