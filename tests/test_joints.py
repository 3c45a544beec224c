"""Where two features meet: the first seeds of joints.py."""

import joints
import pytest


@pytest.mark.parametrize("path", joints.PATHS)
@pytest.mark.parametrize("seed", range(60))
def test_a_random_chain_agrees_with_plain_play(seed, path):
    joints.check_case(seed, path)
