"""The explorer, the studio, and the smaller widgets of the lessons."""
