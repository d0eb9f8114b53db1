"""The student's view of all that is kept."""
