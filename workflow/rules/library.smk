# Makes the library beside these rules the one that runs, here and in every job.

import os
import sys
from pathlib import Path

WORKFLOW = Path(workflow.snakefile).absolute().parents[1]
sys.path.insert(0, str(WORKFLOW))
# Snakemake hands its sys.path to every script, whereas `--sdm conda` drops PYTHONPATH.
sys.path.append(str(WORKFLOW / "scripts"))
SEARCH_PATH = [str(WORKFLOW), os.getenv("PYTHONPATH")]
os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, SEARCH_PATH)))

from pedlaw.pipeline.job import shell_safe_python

# Snakemake starts each script with this path unquoted. Only a path with a space or the like changes.
sys.executable = shell_safe_python(Path(".snakemake"))
