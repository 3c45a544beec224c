"""What only some systems have. A test that needs it is skipped elsewhere."""

import os

import pytest

needs_posix = pytest.mark.skipif(os.name != "posix", reason="it needs the signals, limits or files of POSIX")


def set_limit(name, most):
    """Set an rlimit of this process, such as RLIMIT_AS."""
    import resource

    resource.setrlimit(getattr(resource, name), (most, most))
