"""Japan: the standard cohort, the four runs of Kono et al. (1984), a fit carried on to today, and their charts."""
