"""The options that commands share, each declared once, and what they mean."""
