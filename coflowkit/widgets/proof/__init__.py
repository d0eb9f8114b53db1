"""The curve of the proof, to drag."""
