"""What the examples in docstrings take for granted, and a backend that needs no screen."""

import matplotlib
import numpy as np
import pytest

import kcoaster

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def _names(doctest_namespace: dict[str, object]) -> None:
    doctest_namespace.update(kcoaster=kcoaster, np=np)
