"""What the page to play in is told by the library: its boards, and its puzzles."""
