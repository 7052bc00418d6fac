"""How a process that is pedlaw's own handles its memory. The library leaves a caller's alone."""

import ctypes
import os
import platform

# glibc's name and number for each limit, and our value in bytes.
_LIMITS = (("MALLOC_MMAP_THRESHOLD_", -3, 2**25), ("MALLOC_TRIM_THRESHOLD_", -1, 2**27))


def keep_freed_memory() -> None:
    """Keep freed arrays for reuse, here and in child processes, unless the user has set limits.

    glibc would hand each large array back to the system, and fault in fresh pages for the next.
    """
    for name, number, size in _LIMITS:
        if name not in os.environ and platform.libc_ver()[0] == "glibc":
            os.environ[name] = str(size)
            ctypes.CDLL(None).mallopt(number, size)
