"""Prints what a call costs for a small query, and what a second thread gains on a large one."""

import statistics
import timeit
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import xqx

QUERY = 'for $b in doc("bib.xml")//book where $b/price < 30 order by $b/title return $b/title'


def seconds(call: Callable[[], object], number: int) -> float:
    return statistics.median(timeit.repeat(call, number=number, repeat=9)) / number


def seconds_with_threads(threads: int) -> float:
    module = "".join(f"declare function local:f{index}() {{ {QUERY} }};\n" for index in range(1000)) + "1"
    with ThreadPoolExecutor(threads) as pool:
        return seconds(lambda: list(pool.map(xqx.check, [module] * 16)), 1)


def main() -> None:
    xml = xqx.to_xml(QUERY)
    calls: dict[str, Callable[[], object]] = {
        "to_xml": lambda: xqx.to_xml(QUERY),
        "to_text": lambda: xqx.to_text(xml),
        "format": lambda: xqx.format(QUERY),
        "check": lambda: xqx.check(QUERY),
        "assert_roundtrip": lambda: xqx.assert_roundtrip(QUERY),
    }
    print(f"Python, on a query of {len(QUERY)} characters (median of 9 runs of 2,000 calls)")
    for name, call in calls.items():
        print(f"  {name:<18}{seconds(call, 2000) * 1e6:6.1f} µs a call")
    print(f"  two threads are {seconds_with_threads(1) / seconds_with_threads(2):.2f} times as fast as one")


if __name__ == "__main__":
    main()
