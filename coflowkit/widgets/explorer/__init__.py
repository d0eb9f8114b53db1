"""The λ explorer."""
