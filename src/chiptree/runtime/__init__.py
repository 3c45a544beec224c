"""The machine: one executor, compiling and its cache, its limits, and progress."""
