"""The command: one short handler for each subcommand."""
