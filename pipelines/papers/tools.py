"""Finds our tools for the papers' experiments, as pipelines/tools.sh does."""

import os
import shutil
import sys
from pathlib import Path


def tool(name: str) -> str:
    """Its full path, since Debian has a sim4 too."""
    root = Path(__file__).resolve().parents[2]
    folders = [os.environ.get("ORTHOWEAVE_BIN", ""), str(root / "build/bin"), str(root / "../../bin"),
               os.environ["PATH"]]
    known = shutil.which("gapalign", path=os.pathsep.join(filter(None, folders)))
    if known is None:
        sys.exit("The tools are not built: run pipelines/quickstart.sh once, or set ORTHOWEAVE_BIN.")
    return str(Path(known).with_name(name))
