"""Why period and cohort rates part: the cohorts behind a year, single lives, the size of the dip, and chance."""
