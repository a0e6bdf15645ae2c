"""How the longest rollercoaster changes with k."""

from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np

from . import _checks, _draw, _native, _options, _page
from ._checks import reviewed
from ._keys import keys_of
from ._optional import optional
from ._result import Result, records
from ._types import Data, NanPolicy, Records, State
from ._word import Word

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class Profile(Result):
    """The length and the number of runs for each k. `profile` makes these."""

    def __init__(self, state: State, word: Word) -> None:
        self._restore(state)
        self._word: Word | None = word

    @property
    def strict(self) -> bool:
        """Whether equal neighbours were forbidden."""
        return bool(self._fields["strict"])

    @property
    def stretches(self) -> Records:
        """Records of ``k_low``, ``k_high``, ``length`` and ``runs``, in the order of k.

        Each k from ``k_low`` to ``k_high`` gives that length, and ``runs`` is counted at
        ``k_high``. A k that has no rollercoaster is in no stretch.
        """
        table = np.array(self._fields["stretches"], dtype=np.intp).reshape(-1, 4)
        k_low, k_high, length, runs = table.T
        return records(k_low=k_low, k_high=k_high, length=length, runs=runs)

    @property
    def max_k(self) -> int:
        """The greatest k that the profile covers."""
        return int(self._fields["max_k"])

    @property
    def complete(self) -> bool:
        """Whether no k above `max_k` has a rollercoaster."""
        return bool(self._fields["complete"])

    @property
    def auto(self) -> int | None:
        """The k that ``k="auto"`` picks, or None if the series has no clear scale.

        It is the k of `cycles`, which may lie above `max_k` unless that was given. For a series
        without cycles it is the middle of the widest range of k over which the length hardly
        falls. This choice is a heuristic.
        """
        scale = self._fields["auto"]
        return None if scale is None else scale[0]

    @property
    def auto_range(self) -> tuple[int, int] | None:
        """The first and last k of the range that `auto` is picked from."""
        scale = self._fields["auto"]
        return None if scale is None else (scale[1], scale[2])

    @property
    def has_cycles(self) -> bool | None:
        """Whether `auto` is the k of `cycles`. None in a pickle from before there was `cycles`."""
        has_cycles: bool | None = self._fields.get("has_cycles")
        return has_cycles

    def to_frame(self) -> pd.DataFrame:
        """Return `stretches` as a pandas table."""
        frame: pd.DataFrame = optional("pandas").DataFrame(self.stretches, copy=True)
        return frame

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the length against k, with the range of `auto` shaded.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. The default is a new figure.

        Returns
        -------
        matplotlib.axes.Axes
        """
        ax = _draw.new_axes(1)[0] if ax is None else ax
        ticker, stretches = optional("matplotlib.ticker"), self.stretches
        edges = np.append(2.5, stretches["k_high"] + 0.5)
        ax.stairs(stretches["length"], edges, baseline=None, color=_draw.BLUE, linewidth=1.5)
        if self.auto_range is not None:
            low, high = self.auto_range
            label = f"auto: k={self.auto} ({low} to {high})"
            ax.axvspan(low - 0.5, high + 0.5, color=_draw.BLUE, alpha=0.12, lw=0, label=label)
            ax.legend(frameon=False)
        ax.set(xlim=(2.5, max(edges[-1], 4.5)), ylim=(0, None), xlabel="k", ylabel="length")
        ax.set_xscale("log")
        ax.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 3, 5)))
        ax.xaxis.set_major_formatter("{x:g}")
        ax.xaxis.set_minor_formatter(ticker.NullFormatter())
        return ax

    def to_html(
        self,
        path: _page.Destination = None,
        *,
        threads: SupportsIndex | None = None,
        max_memory: SupportsIndex | None = None,
        max_work: SupportsIndex | None = None,
    ) -> str:
        """Return a page that works offline, with a slider over k that starts at `auto`.

        Parameters
        ----------
        path : str or path, optional
            A file to save it in.
        threads, max_memory, max_work
            As for `longest`, for the search at each k. The slider leaves out a k beyond a limit.

        Returns
        -------
        str
        """
        if self._word is None:
            raise ValueError("this profile was pickled without its series; call profile() again")
        plan = _page.Plan(
            _page.as_it_stands(self._word),
            self.strict,
            remark="" if self.auto else "Auto finds no clear scale, so the slider starts at 3.",
            stretches=self.stretches[["k_low", "k_high", "length"]].tolist(),
        )
        return plan.write(path, self.auto or 3, (threads, max_memory, max_work))

    def __repr__(self) -> str:
        strict = ", strict" if self.strict else ""
        return f"<Profile: k=3 to {self.max_k}{strict}, auto={self.auto}>"

    def _repr_svg_(self) -> str:
        return str(self._fields["svg"])

    def _identity(self) -> tuple[Any, ...]:
        return self.strict, self.max_k, self.complete, self.stretches

    def _state(self) -> State:
        word = None
        # The profile itself still holds if its input has changed since.
        with contextlib.suppress(RuntimeError):
            word = None if self._word is None else self._word.state()
        return self._fields | {"word": word}

    def _restore(self, state: State) -> None:
        names = "strict", "stretches", "max_k", "complete", "auto", "svg"
        self._fields = {name: state[name] for name in names}
        # Format 1 has no word.
        self._word = Word(**state["word"]) if state.get("word") else None
        self._fields["has_cycles"] = state.get("has_cycles")


def profile(
    data: Data,
    /,
    *,
    max_k: SupportsIndex | None = None,
    strict: bool = False,
    nan_policy: NanPolicy = "raise",
    threads: SupportsIndex | None = None,
    max_memory: SupportsIndex | None = None,
    max_work: SupportsIndex | None = None,
) -> Profile:
    """Find the length and the number of runs for each k.

    The length falls as k grows. Where it stays level, the series has cycles of its own.

    Parameters
    ----------
    data, strict, nan_policy, threads, max_memory, max_work
        As for `longest`.
    max_k : int, optional
        The greatest k to try. The default is 32,000 over the square root of the length, and at
        least 32; the last stretch then reaches as far as its answer holds.

    Returns
    -------
    Profile

    Examples
    --------
    >>> kcoaster.profile("871264435161").stretches[["k_low", "k_high", "length"]].tolist()
    [(3, 3, 10), (4, 6, 8)]
    """
    search = _options.search(3, strict, threads, max_memory, max_work)
    max_k = None if max_k is None else _options.levels("max_k", max_k)
    word = reviewed(data, nan_policy)
    title = "length and runs by k" if word.name is None else f"{word.name}: length and runs by k"
    found = _native.profile(keys_of(word.values), search, max_k, _draw.printable(title))
    names = "stretches", "max_k", "complete", "auto", "has_cycles", "svg"
    result = Profile({"strict": search.strict, **dict(zip(names, found, strict=True))}, word.hold())
    if result.auto is not None and not result.has_cycles:
        _checks.warn_of_no_cycles()
    return result
