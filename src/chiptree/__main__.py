"""Run the command as ``python -m chiptree``."""

from chiptree.cli.main import main

if __name__ == "__main__":
    main()
