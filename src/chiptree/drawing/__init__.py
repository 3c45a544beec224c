"""Pictures: a view says what is shown, the layout where it goes, and a backend writes it in one form."""
