"""Completing cohorts, the cohort fertility projection of IPSS (December 2006), and their back-tests."""
