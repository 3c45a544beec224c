"""The names in a checkpoint's folder: those that are its own, and those that may lie beside them."""

from fnmatch import fnmatch

MANIFEST = "checkpoint.json"
DRAFT = "checkpoint.json.part"

_SYSTEM_FILES = ("lost+found", "thumbs.db", "desktop.ini", "$recycle.bin", "system volume information")


def is_checkpoint_file(name: str) -> bool:
    """Tell whether a checkpoint may write a file of this name. Some file systems ignore case."""
    return name.lower() in (MANIFEST, DRAFT) or fnmatch(name.lower(), "level-[0-9]*.bin")


def is_incidental(name: str) -> bool:
    """Tell whether a file may have appeared in a folder by itself, as .DS_Store does."""
    return name.startswith(".") or name.lower() in _SYSTEM_FILES
