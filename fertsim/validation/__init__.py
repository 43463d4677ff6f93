"""Published figures set beside ours."""
