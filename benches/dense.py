"""The peak memory for one long expression, which has the most nodes for each byte."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import MB, cost

# Each is an operand, and what stands between two of them.
SHAPES = [("<a/>", ","), ("1", ","), ("a", "/"), ("1+1", ","), ("a", ","), ("a+a", ",")]
SUBCOMMANDS = ["to-xml", "fmt", "roundtrip"]


def report(xqx: Path, scratch: Path, size: float) -> None:
    print(f"\none dense expression of {size / MB:g} MB: peak memory over the input")
    print(f"  {'':30}" + "".join(f"{subcommand:>10}" for subcommand in SUBCOMMANDS))
    query = scratch / "dense.xq"
    # Memory, unlike time, is the same with two at work.
    with ThreadPoolExecutor(2) as pool:
        for operand, separator in SHAPES:
            query.write_text(separator.join([operand] * int(size / len(operand + separator))), encoding="utf-8")
            costs = pool.map(cost, [[xqx, subcommand, query] for subcommand in SUBCOMMANDS])
            factors = "".join(f"{each.peak_bytes / query.stat().st_size:9.0f}x" for each in costs)
            print(f"  {separator.join([operand, operand, '…']):30}{factors}")
