"""What `to-text --original` costs, beside plain conversions and at ten times the size."""

import random
from collections.abc import Callable
from functools import partial
from pathlib import Path

from measure import MB, Rounds, best_of, run, seconds

Edit = Callable[[list[str]], list[str]]


def renamed(blocks: list[str]) -> list[str]:
    return [block.replace("$invoice", "$bill") for block in blocks]


def shuffled(blocks: list[str]) -> list[str]:
    return random.Random(0).sample(renamed(blocks), len(blocks))


EDITS: dict[str, Edit] = {"no edit": list, "a variable renamed": renamed, "renamed and shuffled": shuffled}


def module(size: float, edit: Edit) -> str:
    """A corpus module, with its declarations repeated under new names up to a size."""
    text = Path("corpus/invoices.xqm").read_text(encoding="utf-8")
    start = text.index("declare %")
    count = max(1, int(size / len(text[start:])))
    return text[:start] + "".join(edit([text[start:].replace("inv:", f"inv:n{number}-") for number in range(count)]))


def one_round(xqx: Path, small: Path, large: Path) -> dict[str, float]:
    """Each original has its edited XML beside it."""

    def reconcile(original: Path) -> float:
        return seconds([xqx, "to-text", original.with_suffix(".xqx"), "--original", original])

    def convert() -> float:
        return seconds([xqx, "to-text", small.with_suffix(".xqx")]) + seconds([xqx, "to-xml", small])

    return {"plain": best_of(3, convert), "small": best_of(3, lambda: reconcile(small)), "large": reconcile(large)}


def report(xqx: Path, scratch: Path, large_size: float) -> None:
    sizes = {scratch / "small.xqm": large_size / 10, scratch / "large.xqm": large_size}
    small, large = (f"{size / MB:g} MB" for size in sizes.values())
    print(f"\nto-text --original, of plain XML: {small} over plain to-text plus to-xml, and {large} over {small}")
    for original, size in sizes.items():
        original.write_text(module(size, list), encoding="utf-8")
    for name, edit in EDITS.items():
        for original, size in sizes.items():
            edited = module(size, edit).encode()
            run([xqx, "to-xml", "--compact", "-o", original.with_suffix(".xqx")], given=edited)
        times = Rounds(partial(one_round, xqx, *sizes), 9)
        print(f"  {name:21} {times.ratio('small', 'plain'):24} {times.ratio('large', 'small')}")
