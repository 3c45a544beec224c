"""Boards, the firing rule and plays. This package knows no formula, so it can judge them."""
