"""The forms of a graph file, a module each. `registry` lists them, and `shared` has what they build on."""
