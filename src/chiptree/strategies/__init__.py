"""The strategies F_w and their closed forms."""
