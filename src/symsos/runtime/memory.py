"""How much memory a run may use."""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

_WHEN_UNKNOWN = 8 * 2**30
_SHARE_OF_FREE = 0.9
_AVAILABLE = re.compile(rb"MemAvailable: *([0-9]+) kB")
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def memory_bytes() -> int:
    """The least of the machine's memory, its container's, and the limit on this process."""
    limits = []
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):  # no such file, or the word "max"
            limits.append(int(Path(path).read_bytes()))
    if sys.platform != "win32":
        import resource

        limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    return min((limit for limit in limits if limit > 0), default=_WHEN_UNKNOWN)


def cap_memory() -> None:
    """On Linux, make allocations of this process fail before the system would have to kill anything."""
    if sys.platform != "linux":
        return
    import resource

    with suppress(OSError, ValueError):
        mapped = int(Path("/proc/self/statm").read_bytes().split()[0]) * os.sysconf("SC_PAGE_SIZE")
        wanted = mapped + int(_SHARE_OF_FREE * min(memory_bytes(), _available_bytes()))
        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        resource.setrlimit(resource.RLIMIT_AS, (wanted if soft < 0 else min(soft, wanted), hard))
    with suppress(OSError):  # if others use the memory up after all, this process goes first
        Path("/proc/self/oom_score_adj").write_bytes(b"1000")


def _available_bytes() -> int:
    found = _AVAILABLE.search(Path("/proc/meminfo").read_bytes())
    return 1024 * int(found[1]) if found else memory_bytes()
