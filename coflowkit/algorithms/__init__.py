"""Schedulers, one a file. Each is a function from a `Task` to a `Schedule`."""
