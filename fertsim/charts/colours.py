"""One meaning for each colour, on every page. They stay apart for colour-blind readers, and can be read as text."""

COHORT = "#0b5fa5"
PERIOD = "#c2490a"
OBSERVED = "#1d2733"
ADJUSTED = "#00795c"
MUTED = "#66707c"
GRID = "#e6e9ed"

# For things that are neither cohort nor period, such as scenarios or birth orders.
SERIES = ("#7b3f98", "#00795c", "#9a6a00", "#b8336a", "#2f7f9e", "#5b4636")


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
