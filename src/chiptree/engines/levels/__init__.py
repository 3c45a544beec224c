"""What all engines share: firing vectors and their plans, levels, checkpoints and resources."""
