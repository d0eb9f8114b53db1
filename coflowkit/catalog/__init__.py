"""Ready-made instances, networks and workloads."""
