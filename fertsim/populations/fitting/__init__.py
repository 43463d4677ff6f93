"""Find the simulation's settings that reproduce one year's or one cohort's rates."""
