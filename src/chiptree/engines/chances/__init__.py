"""Labeled play under a protocol: every state with its weight, or random plays."""
