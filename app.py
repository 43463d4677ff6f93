"""Starts the dashboard. Takes the options of `fertsim serve`."""

import sys

from fertsim.cli.main import main

if __name__ == "__main__":
    sys.exit(main(["serve", *sys.argv[1:]]))
