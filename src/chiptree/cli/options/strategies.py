"""The argument and the options that name a strategy."""

import re
from dataclasses import dataclass
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options.common import K, MaybeN, Seed, arity, read_bytes, reported_seed
from chiptree.core.integers import brief, decimal, excerpt
from chiptree.formats.text import decode, parse_json

_STRATEGY_HELP = "231, 2,3,1 or 2 3 1; identity, reversal or random, with -n; @FILE; or - for standard input."


@dataclass
class StrategyOptions:
    w: Annotated[
        list[str], typer.Argument(metavar="W", help=f"The strategy: {_STRATEGY_HELP}", show_default=False)
    ]
    k: K = None
    n: MaybeN = None
    seed: Seed = None

    def fired(self) -> tuple[ct.StableConfiguration, dict[str, object]]:
        """Return the stable configuration, and the JSON keys that say which it is."""
        c = ct.stable_configuration(*read_strategy(self.w, self.k, self.n, self.seed))
        return c, {"k": c.k, "n": c.n, "strategy": c.strategy}


def read_strategy(
    words: list[str], k: int | None, n: int | None, seed: int | None
) -> tuple[int, ct.Permutation]:
    """Turn what was typed for W into k and a permutation. A JSON file of chiptree's gives its own k."""
    text = " ".join(words).strip()
    if text == "-" or text.startswith("@"):
        source = text.removeprefix("@")
        text, k = _strategy_in("standard input" if source == "-" else source, decode(read_bytes(source)), k)
    return arity(k), _typed_strategy(text, n, seed)


def _strategy_in(source: str, text: str, k: int | None) -> tuple[str, int | None]:
    """Find the strategy in the text of a file, and the k to play it with."""
    if re.match(r'\s*\{\s*"', text):
        fields = parse_json(text)
        if not isinstance(w := fields.get("strategy"), list) or not all(type(entry) is int for entry in w):
            raise ct.InputError(f"{source} holds no strategy")
        if type(stated := fields.get("k")) is int and k not in (None, stated):
            raise ct.InputError(f"{source} is for k={brief(stated)}, but -k says {k}")
        return f"[{','.join(map(decimal, w))}]", stated if type(stated) is int else k
    own_row = re.search(r"(?m)^strategy  +(\S+)$", text)
    lines = [own_row[1]] if own_row else [line.partition("#")[0].strip() for line in text.split("\n")]
    if not (text := "\n".join(lines).strip()):
        raise ct.InputError(f"{source} holds no strategy")
    return text, k


def _typed_strategy(text: str, n: int | None, seed: int | None) -> ct.Permutation:
    if text.lower() in ("identity", "reversal", "random"):
        if n is None:
            raise ct.InputError(f"{text} needs a length: add -n, as in `{text} -n 4`")
        if text.lower() == "random":
            return ct.Permutation.random(n, seed=reported_seed(seed))
        return ct.Permutation.identity(n) if text.lower() == "identity" else ct.Permutation.reversal(n)
    if not text:
        raise ct.InputError("the strategy is empty. For n=0, write []")
    w = ct.Permutation(text)
    if n is not None and n != len(w):
        raise ct.InputError(f"{excerpt(str(w))} has length {len(w)}, but -n says {n}")
    return w
