"""Homework: its variants, their sheets and key, and marking what a class hands in."""
