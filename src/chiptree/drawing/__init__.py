"""Pictures: what to show, one layout of it, and a renderer for each form."""
