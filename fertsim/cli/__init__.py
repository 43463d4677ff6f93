"""The terminal commands. So that --help is quick, they import inside functions, or use the lazy `fertsim.NAME`."""
