"""Shipped figures, and the readers of users' files."""
