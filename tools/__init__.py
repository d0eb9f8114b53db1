"""Scripts for maintainers. The Makefile runs them."""
