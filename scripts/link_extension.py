"""Make the checkout importable, with the extension module that Cargo's messages on stdin name."""

import json
import shutil
import sys
import sysconfig
from pathlib import Path

source = Path(__file__).resolve().parents[1] / "python"
name = "_native.pyd" if sys.platform == "win32" else "_native.abi3.so"
for message in map(json.loads, sys.stdin):
    if message["reason"] == "compiler-artifact" and message["target"]["name"] == "kcoaster_py":
        module = source / "kcoaster" / name
        # A Python that has the old module loaded would crash if it were overwritten.
        module.unlink(missing_ok=True)
        shutil.copy(message["filenames"][0], module)
Path(sysconfig.get_path("purelib"), "kcoaster.pth").write_text(f"{source}\n")
