"""A slider over pictures."""
