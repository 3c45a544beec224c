"""The files that chiptree writes in order to read them again."""
