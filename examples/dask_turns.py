"""The turns of every sensor in partitioned Parquet, on as many machines as Dask has.

    python examples/dask_turns.py readings/ turns/ 15

The columns are `sensor`, `time` and `value`, and a sensor's rows may lie in any partitions. To use
a cluster, create a `dask.distributed.Client` for it before calling `turns_per_sensor`.
"""

import sys

import dask.dataframe as dd
import pandas as pd

import kcoaster


def turns(readings: pd.DataFrame, k: int) -> pd.DataFrame:
    """Find the turns in a table that has all the rows of its sensors."""
    readings = readings.sort_values(["sensor", "time"], ignore_index=True)
    series = [values for _, values in readings.groupby("sensor", observed=True)["value"]]
    # Dask already keeps every core busy.
    found = kcoaster.longest_many(series, k=k, nan_policy="omit", threads=1)
    rows = [row for one in found for row in one.turns["label"]]
    kinds = [kind for one in found for kind in one.turns["kind"]]
    return readings.loc[rows].assign(kind=pd.array(kinds, dtype="string"))


def turns_per_sensor(path: str, k: int) -> dd.DataFrame:
    readings = dd.read_parquet(path, columns=["sensor", "time", "value"])
    result: dd.DataFrame = readings.shuffle("sensor").map_partitions(turns, k)
    return result


if __name__ == "__main__":
    source, target, k = sys.argv[1:]
    dd.to_parquet(turns_per_sensor(source, int(k)), target, write_index=False)
