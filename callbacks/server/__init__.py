"""The machinery that serves every page: routes, jobs and uploads."""
