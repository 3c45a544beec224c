"""The engine that visits the states one by one."""
