"""A homework's form."""
