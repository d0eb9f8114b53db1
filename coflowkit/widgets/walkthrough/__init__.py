"""The lecture's widget. `course/walkthrough/` writes its story."""
