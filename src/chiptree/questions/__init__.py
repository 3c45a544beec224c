"""Questions about a family. Each picks the cheapest exact way."""
