"""Instances, schedules and the feasibility check. No solver, no plotting."""
