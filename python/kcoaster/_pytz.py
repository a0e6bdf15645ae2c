"""Opens the pickles of results that name pytz, where pytz is not installed.

Under pandas 2, kcoaster 0.1.0 stored a time zone as the pytz object that pandas gave it. pandas 3
does without pytz, so such a pickle would fail on its import, before any code of ours saw the
state. But an unpickler makes the empty result before it reads that state. From then until the
state is set, that unpickler alone finds a stand-in for pytz, which makes standard time zones.
No other import sees it, and it does not stay in `sys.modules`.
"""

import datetime
import inspect
import sys
import threading
import weakref
from importlib.machinery import ModuleSpec
from types import FrameType, ModuleType
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

# Its `call` is the call of the unpickler that is in the middle of a result on this thread.
_opening = threading.local()

# A pytz zone also fixes the offset of the datetime that holds it, which matters in the hour that
# the end of summer time repeats. This has that offset for each zone that the stand-in made.
_offsets: weakref.WeakKeyDictionary[ZoneInfo, int | None] = weakref.WeakKeyDictionary()


def begin(unpickler: FrameType | None) -> None:
    """Offer the stand-in to the unpickler that runs in this frame, until `finish`."""
    if _StandIn not in sys.meta_path:
        # Being last, it is asked only if pytz is not installed.
        sys.meta_path.append(_StandIn)
    _opening.call = _call(unpickler)


def finish(state: Any) -> Any:
    """Withdraw the stand-in, and return the state with the offsets that pytz had fixed."""
    _opening.call = None
    return _with_offsets(state) if _offsets else state


def _call(frame: FrameType | None) -> tuple[int, int] | None:
    return None if frame is None else (id(frame), frame.f_lasti)


def _is_unpickler_importing() -> bool:
    call = getattr(_opening, "call", None)
    frame = inspect.currentframe()
    while frame is not None and (frame.f_globals is globals() or _is_import_system(frame)):
        frame = frame.f_back
    if call is None or frame is None:
        return False
    # The unpickler in C has no frame of its own. One in Python imports in this method.
    return _call(frame) == call or frame.f_code.co_name == "find_class"


def _is_import_system(frame: FrameType) -> bool:
    return "importlib._bootstrap" in frame.f_code.co_filename


class _StandIn:
    """The finder and the loader of a module that has the three names in pytz's pickles."""

    @classmethod
    def find_spec(cls, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name != "pytz" or not _is_unpickler_importing():
            return None
        return ModuleSpec(name, cls)  # type: ignore[arg-type]

    @staticmethod
    def create_module(spec: ModuleSpec) -> None:
        return None

    @staticmethod
    def exec_module(module: ModuleType) -> None:
        vars(module)["__getattr__"] = _take


def _take(name: str) -> Any:
    """Hand the unpickler the one name that it came for, and leave `sys.modules`."""
    makers = {"_p": _named_zone, "_UTC": _fixed_zone, "FixedOffset": _fixed_zone}
    if not name.startswith("__"):
        sys.modules.pop("pytz", None)
    if name not in makers:
        raise AttributeError(f"this pickle needs pytz.{name}: pip install pytz")
    return makers[name]


def _named_zone(name: str, offset: int | None = None, *_: Any) -> ZoneInfo:
    zone = ZoneInfo.no_cache(name)
    _offsets[zone] = offset
    return zone


def _fixed_zone(minutes: int = 0) -> datetime.timezone:
    return datetime.timezone(datetime.timedelta(minutes=minutes))


def _with_offsets(part: Any) -> Any:
    if isinstance(part, dict):
        return {name: _with_offsets(value) for name, value in part.items()}
    if isinstance(part, list):
        return [_with_offsets(item) for item in part]
    if isinstance(part, np.ndarray) and part.dtype == object:
        return np.frompyfunc(_with_offsets, 1, 1)(part)
    if isinstance(part, ZoneInfo) and part in _offsets:
        return ZoneInfo(part.key)
    if type(part) is datetime.datetime and isinstance(part.tzinfo, ZoneInfo):
        offset = _offsets.get(part.tzinfo)
        if offset is not None:
            return part.replace(tzinfo=datetime.timezone(datetime.timedelta(seconds=offset)))
    return part
