"""Families of configurations, and the statistics that are asked of them."""
