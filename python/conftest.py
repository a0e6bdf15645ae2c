"""What the examples in docstrings take for granted, and a backend that needs no screen."""

import importlib.metadata

import matplotlib
import numpy as np
import pytest

import kcoaster

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def _names(doctest_namespace: dict[str, object]) -> None:
    doctest_namespace.update(kcoaster=kcoaster, np=np)


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Expect the one failure that is due to pandas. test_pickles.py opens the same file."""
    reason = "pandas 2.1 prints equal durations differently when their units differ"
    is_old = importlib.metadata.version("pandas").startswith("2.1.")
    for item in items:
        if item.name == "test_a_pickle_of_format_1_still_loads":
            item.add_marker(pytest.mark.xfail(is_old, reason=reason, raises=AssertionError))
