"""The paper's statements as executable checks."""
