"""The cycles of every sensor in partitioned Parquet, on as many machines as Dask has.

    python examples/dask_cycles.py readings/ cycles/

The columns are `sensor`, `time` and `value`, and a sensor's rows may lie in any partitions. To use
a cluster, create a `dask.distributed.Client` for it before calling `cycles_per_sensor`. The result
has a row for each cycle, with `interval_time` in seconds.
"""

import sys

import dask.dataframe as dd
import pandas as pd

import kcoaster


def cycles(readings: pd.DataFrame, like: pd.DataFrame) -> pd.DataFrame:
    """Find the cycles in a table that has all the rows of its sensors, in the columns of `like`."""
    sensors = readings.set_index("time").sort_index().groupby("sensor", observed=True)["value"]
    # Dask already keeps every core busy.
    found = kcoaster.cycles_many(sensors, nan_policy="omit", threads=1)
    # Each partition must have the same unit, whatever its sensors' own are.
    table = kcoaster.cycles_frame(found, key="sensor", unit="seconds")
    return table[like.columns].astype(like.dtypes.to_dict()) if len(table) else like


def cycles_per_sensor(path: str) -> dd.DataFrame:
    readings = dd.read_parquet(path, columns=["sensor", "time", "value"])
    types = {
        "sensor": readings.dtypes["sensor"],
        "episode": "int64",
        "peak_label": readings.dtypes["time"],
        **dict.fromkeys(["peak_value", "amplitude", "interval_time", "likeness"], "float64"),
        "flags": "string",
    }
    empty = pd.DataFrame({name: pd.Series(dtype=dtype) for name, dtype in types.items()})
    result: dd.DataFrame = readings.shuffle("sensor").map_partitions(cycles, empty, meta=empty)
    return result


if __name__ == "__main__":
    source, target = sys.argv[1:]
    dd.to_parquet(cycles_per_sensor(source), target, write_index=False)
