"""A finite digraph from a file: recognise the form, and then parse it. docs/graphs.md lists the forms."""
