"""What every layer shares: errors, exact integers, lazy sequences, limits and progress."""
