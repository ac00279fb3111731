import statistics
import sys
import time
import tracemalloc
from pathlib import Path


def seconds(work, budget=0.6):
    """The median of as many runs as fit the budget, at least three, after one to warm up."""
    work()
    times, deadline = [], time.perf_counter() + budget
    while len(times) < 3 or time.perf_counter() < deadline:
        times.append(once(work)[0])
    return statistics.median(times)


def once(work):
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def allocated_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def resident_megabytes(field="VmRSS"):
    """NaN away from Linux."""
    if sys.platform != "linux":
        return float("nan")
    line = next(line for line in Path("/proc/self/status").read_text().splitlines() if line.startswith(field))
    return int(line.split()[1]) * 1024 / 1e6


def verdict(met):
    return "" if met else "MISSED"


def title(text):
    print(f"\n== {text}", flush=True)
