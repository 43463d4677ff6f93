"""Age schedules of first marriage and of births: the corrected GLG, its fits, and competing risks."""
