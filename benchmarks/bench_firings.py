"""The order of firings, which needs the firing vectors alone, beside a search of the labeled game."""

import json

from measure import CHIPTREE, process, report


def firing_order():
    peer = min(process([*CHIPTREE, "search", "line", "--chips", 13])[0] for _ in range(2))
    words = [*CHIPTREE, "firings", "line", "--chips", 15, "--format", "json"]
    seconds, _, output = min(process(words) for _ in range(5))
    assert len(json.loads(output)["firings"]) == sum(site**2 for site in range(1, 8))
    report("firings, line of 15 / search, line of 13", seconds, peer, at_most=0.1)


JOBS = [firing_order]
