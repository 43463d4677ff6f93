"""The cohort fertility projection of IPSS (December 2006), and its back-test."""
