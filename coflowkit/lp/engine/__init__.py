"""The same LP as `formulation.py`, solved fast: on chosen slots, over windows, with HiGHS."""
