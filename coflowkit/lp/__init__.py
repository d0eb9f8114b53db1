"""The time-indexed LP (Section 3) and its geometric variant (Appendix A)."""
