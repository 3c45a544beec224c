"""The commands, by task. Each is the function of that name, in the file of that name in commands/."""

TASKS = {
    "Follow one strategy F_w": ["fire", "stats", "trace"],
    "Compare the strategies": ["table", "find", "verify"],
    "Play on any board": ["play", "replay", "explore"],
    "Find the stable configurations": ["search", "count", "list", "sample", "check"],
    "Ask about them all": ["distribution", "landing", "order", "firings", "chance", "sequence"],
    "Make pictures": ["draw", "plot"],
}
COMMANDS = [name for names in TASKS.values() for name in names]
