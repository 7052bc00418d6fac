import os
import platform
import subprocess
import sys

import pytest

PAGE_FAULTS = """
import resource
from pedlaw.support.memory import keep_freed_memory
keep_freed_memory()
before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
for _ in range(100):
    arrays = [b"x" * size for size in [2**20] * 8]
    del arrays
print(resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before)
"""


def page_faults(**limits):
    others = {name: value for name, value in os.environ.items() if "MALLOC_" not in name}
    return int(subprocess.check_output([sys.executable, "-c", PAGE_FAULTS], env=others | limits))


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="the limits are glibc's")
def test_freed_memory_is_used_again_unless_the_user_says_otherwise():
    assert 10 * page_faults() < page_faults(MALLOC_MMAP_THRESHOLD_="65536")
