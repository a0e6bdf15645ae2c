"""Libraries that only some methods need."""

import importlib
from typing import Any


def optional(module: str) -> Any:
    """Import a module, or say what to install."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(f"this needs {package}: pip install {package}", name=package) from error
