"""Results whose pickles once depended on the version of pandas.

results-1-pandas-2.1.pickle holds them as kcoaster 0.1.0 wrote them under pandas 2.1.0, which was
by running this file. It is never written again.
"""

import pickle
import sys

import pandas as pd

import kcoaster

VALUES = [8, 7, 1, 2, 6, 4, 4, 3, 5, 1, 6, 1]
# These hours span the end of summer time in Berlin.
INSTANTS = pd.to_datetime([f"2024-10-27 {hour:02}:00" for hour in range(12)], utc=True)
INSTANTS -= pd.Timedelta(hours=3)
BERLIN = INSTANTS.tz_convert("Europe/Berlin")


def periods(unit):
    return pd.period_range("2001-01-01", periods=12, freq=unit)


def indexes():
    zones = ["Europe/Berlin", "Etc/GMT-3", "UTC", "+05:30", "dateutil/Asia/Tokyo"]
    units = ["Y", "Q", "M", "W-SAT", "D", "h", "6h", "min", "s", "ms", "us", "ns"]
    return {
        **{zone: INSTANTS.tz_convert(zone) for zone in zones},
        **{unit: periods(unit) for unit in units},
        "fiscal": periods(pd.offsets.YearEnd(month=6)),
        "levels": pd.MultiIndex.from_arrays([periods("Y"), BERLIN], names=["year", "time"]),
        "intervals": pd.IntervalIndex.from_arrays(BERLIN, BERLIN + pd.Timedelta(hours=1)),
        "categories": pd.CategoricalIndex(BERLIN),
        "arrow": pd.Index(BERLIN, dtype="timestamp[ns, tz=Europe/Berlin][pyarrow]"),
    }


def results():
    series = {name: pd.Series(VALUES, index) for name, index in indexes().items()}
    return {
        **{name: kcoaster.longest(one) for name, one in series.items()},
        "zoned values": kcoaster.longest(pd.Series(BERLIN)),
        "period values": kcoaster.longest(pd.Series(periods("Y"))),
        "common": kcoaster.common([series["Europe/Berlin"], series["h"]]),
    }


if __name__ == "__main__":
    import pytz

    zone = pytz.timezone("Europe/Berlin")
    datetimes = [instant.astimezone(zone) for instant in INSTANTS.to_pydatetime()]
    with_pytz = {
        "datetimes": kcoaster.longest(datetimes),
        "pytz UTC": kcoaster.longest(pd.Series(VALUES, INSTANTS.tz_convert(pytz.utc))),
        "pytz offset": kcoaster.longest(pd.Series(VALUES, BERLIN.tz_convert(pytz.FixedOffset(90)))),
    }
    sys.stdout.buffer.write(pickle.dumps(results() | with_pytz))
