"""Answers, verdicts, kept work, and homework."""
