"""The HTML page in real browsers, against what the command prints."""

import io
import json
import re
import shlex
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from browser import Chromium, Firefox, wait_for
from support import SEATTLE, seattle

import kcoaster

TEMP_MAX = [str(SEATTLE), "-c", "temp_max"]
EXAMPLES = [
    TEMP_MAX,
    [str(SEATTLE), "-c", "wind"],
    [str(SEATTLE), "-c", "precipitation"],
    *([str(path)] for path in sorted(SEATTLE.parent.glob("simulated-*.csv"))),
]
HOSTILE = "</script><!--<script>document.title='x'</script><img src=x onerror=alert(1)>{{}}"
RATE = 125
PHONE = {"width": 360, "height": 640}
MOST_BYTES = 10**7
# The page places things to a tenth of a pixel.
PIXEL_ERROR = 0.15


@pytest.fixture(scope="module", params=[Chromium, Firefox])
def browser(request, tmp_path_factory):
    if request.param.PROGRAM is None:
        pytest.skip(f"{request.param.__name__} is not installed")
    started = request.param(tmp_path_factory.mktemp("browser"))
    yield started
    started.close()


@pytest.fixture
def tab(browser):
    """The browser, which must end the test without an error."""
    yield browser
    assert not browser.errors()


@pytest.fixture
def phone(tab):
    if not isinstance(tab, Chromium):
        pytest.skip("only Chromium can stand in for a phone")
    return tab


def run(*arguments, folder=None):
    line = [sys.executable, "-m", "kcoaster", *map(str, arguments)]
    return subprocess.run(line, check=True, capture_output=True, text=True, cwd=folder).stdout


def command(*arguments):
    return json.loads(run(*arguments, "--format", "json"))


def offered(tab, selector="#command"):
    """The arguments of a command that the page offers."""
    program, *arguments = shlex.split(tab.text(selector))
    assert program == "kcoaster"
    return arguments


def slide_to(tab, k):
    """Move the slider to `k` by its keys."""
    tab.focus("#slider")
    tab.press("End", "Home")
    for _ in range(k):
        if tab.text("#k") == f"k = {k}":
            return
        tab.press("ArrowRight")
    pytest.fail(f"the slider has no stop at k = {k}")


def numbers(text):
    return [float(number.replace(",", "")) for number in re.findall(r"\d[\d,]*\.?\d*", text)]


def table(tab, rows="#table tbody tr"):
    return tab.each(rows, "[...it.cells].map((cell) => cell.textContent)")


def held_row(tab):
    (row,) = table(tab, "#table tr[aria-current=true]")
    return row


def drawn(tab, style, chart="#series"):
    """The pixels at which paths of a class have a mark or a corner, from left to right."""
    path = "".join(tab.each(f"{chart} path.{style}", "it.getAttribute('d')"))
    corners = re.findall(r"[ML](-?[\d.]+),(-?[\d.]+)", path)
    return sorted((float(x), float(y)) for x, y in corners)


def on_screen(tab, pixel):
    box = tab.box("#series")
    return box["x"] + pixel[0], box["y"] + pixel[1]


def index_of(name):
    """The index of a row that is named by it, or by its time at `RATE`."""
    return round(float(name[:-2]) * RATE) if name.endswith(" s") else int(name)


def rows_on_view(tab):
    """The first and the last index, for a series without labels."""
    tab.focus("#series")
    tab.mouse(("move", (1, 1)))
    if "held" in tab.text("#readout"):
        tab.press("Escape")
    first, last = re.match(r"(.+?) to (.+?):", tab.text("#readout")).groups()
    return index_of(first), index_of(last)


def assert_to_scale(pixels, places, heights):
    """The pixels are a picture of these points, and of no others."""
    assert len(pixels) == len(places) > 3
    for axis, given, sign in zip(np.transpose(pixels), (places, heights), (1, -1)):
        given = np.subtract(given, given[0]).astype(float)
        slope, start = np.polyfit(given, axis, 1)
        assert sign * slope * np.ptp(given) > 20
        assert np.abs(start + slope * given - axis).max() < PIXEL_ERROR


def extremes(answer, first=0, last=np.inf):
    both = sorted(answer["peaks"] + answer["valleys"], key=lambda one: one["index"])
    return [one for one in both if first <= one["index"] <= last]


def fine_intervals(answer):
    """The peak of each cycle that has an interval, and that interval between the fine places."""
    peaks = pd.DataFrame(answer["peaks"]).set_index("index")
    rows = [cycle["peak"] for cycle in answer["cycles"] if cycle["interval"]]
    return np.array(rows), peaks["fine_index"].diff()[rows].to_numpy()


def assert_marks(tab, answer, first=0, last=np.inf):
    wanted = extremes(answer, first, last)
    peaks, valleys = drawn(tab, "peak"), drawn(tab, "valley")
    assert len(peaks) == sum(first <= one["index"] <= last for one in answer["peaks"])
    places, heights = ([one[name] for one in wanted] for name in ("index", "value"))
    assert_to_scale(sorted(peaks + valleys), places, heights)


def events(answer):
    """Each peak, or each valley if those are the events, with its cycle if that is whole."""
    cycles = {cycle["peak"]: cycle for cycle in answer["cycles"]}
    return [
        cycles.get(one["index"], one | {"peak": one["index"], "peak_label": one.get("label")})
        for one in answer["valleys" if answer["inverted"] else "peaks"]
    ]


def assert_row(row, cycle):
    peak, _, interval, doubts, start, end, *figures = row
    for cell, name in zip((peak, start, end), ("peak", "start", "end")):
        label = cycle.get(f"{name}_label")
        assert cell == label if label else (index_of(cell) if cell else None) == cycle.get(name)
    unit = "_time" if "interval_time" in cycle else ""
    names = ["interval" + unit, "amplitude", *(it + unit for it in ("rise", "fall", "duration"))]
    shown = [float(cell or "nan") for cell in (interval, *figures)]
    given = np.array([cycle.get(name) for name in (*names, "likeness", "episode")], float)
    np.testing.assert_allclose(shown[:5], given[:5], rtol=1e-5)
    np.testing.assert_allclose(shown[5:], given[5:], atol=0.0051)
    assert doubts == ", ".join(cycle.get("flags", []) + ["provisional"] * cycle["provisional"])


def assert_says(tab, answer):
    """The page has the command's counts, its score, its reason and its cautions, and no others."""
    if answer["peaks"]:
        counts = sorted(numbers(tab.text("#summary"))[:2])
        assert counts == sorted([len(answer["peaks"]), len(answer["valleys"])])
    scores = [float(it) for it in re.findall(r"-?\d+\.\d+", tab.text("#score"))]
    evidence = [answer["evidence"]["score"]] if answer["evidence"] else []
    assert scores == pytest.approx(evidence, abs=0.0051)
    said = [f"no cycles: {answer['reason']}"] if answer["reason"] else []
    said += [text for kind, text in answer["cautions"].items() if kind != "merged"]
    remarks = [it.lower().rstrip(".") for it in tab.each("#remarks p", "it.textContent")]
    # Merged peaks are noted only at a given k.
    others = [it for it in remarks if not re.match("(the )?time |merged ", it)]
    assert others == [it.lower() for it in said]


def assert_shows(tab, answer):
    assert_says(tab, answer)
    if answer["peaks"]:
        assert_marks(tab, answer)
    for row, cycle in zip(table(tab), events(answer)[:100], strict=True):
        assert_row(row, cycle)


def assert_shows_turns(tab, answer):
    """The page has this answer of `longest`, and says that it is not one of `cycles`."""
    assert numbers(tab.text("#summary"))[:2] == [answer["length"], answer["n"]]
    assert tab.text("#k[aria-pressed=true]") == f"k = {answer['k']}"
    assert not tab.text("#scales [aria-pressed=true]")
    assert (tab.text("#table-title"), tab.is_shown("#mean")) == ("Turns", False)
    assert "no score" in tab.text("#score")
    assert [row[0] for row in table(tab)] == [turn["kind"] for turn in answer["turns"][:100]]
    assert [float(row[-2]) for row in table(tab)] == [it["value"] for it in answer["turns"][:100]]


def assert_saves(tab):
    """The CSV has the command's row for each cycle, and what `--turns` says of the other events."""
    printed = (run(*offered(tab), *more, "--format", "csv") for more in ([], ["--turns"]))
    saved, cycles, turns = (
        pd.read_csv(io.StringIO(it), converters={"flags": str, "clean": str})
        for it in (tab.download("#save"), *printed)
    )
    kind = "valley" if "--invert" in offered(tab) else "peak"
    turns = turns[turns["kind"] == kind].reset_index()
    own = {"index": "peak", "label": "peak_label", "value": "peak_value"}
    names = [*own.values(), "episode", "interval", "interval_time"]
    alike = {"check_dtype": False, "rtol": 1e-8}
    pd.testing.assert_frame_equal(saved[names], turns.rename(columns=own)[names], **alike)

    saved = saved[saved["start"].notna()].reset_index(drop=True)
    for share in "likeness", "duty":
        assert np.allclose(saved.pop(share), cycles.pop(share), atol=0.0051, equal_nan=True)
    pd.testing.assert_frame_equal(saved, cycles, **alike)


def wave(rows, period, noise=0.05):
    wiggles = np.random.default_rng(1).normal(0, noise, rows)
    return (np.sin(np.arange(rows) * (2 * np.pi / period)) + wiggles).round(3)


def page_of(folder, values, *options, subcommand="cycles"):
    """Write the page of an array or a Series. Return its path and the command's answer."""
    if isinstance(values, pd.Series):
        values.rename("level").to_csv(source := folder / "series.csv", index_label="time")
    else:
        np.save(source := folder / "series.npy", values)
    path = folder / "page.html"
    return path, command(subcommand, source, *options, "--plot", path)


@pytest.fixture(scope="session")
def summers(tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "summers.html"
    return path, command("cycles", *TEMP_MAX, "--plot", path)


@pytest.fixture(scope="session")
def pulse(tmp_path_factory):
    """Narrow beats, each with a dip just after it. Three are missing, and the sensor once fails."""
    beats = np.zeros(12_000)
    beats[50::100] = 1
    beats[[2050, 4050, 9050]] = 0
    shape = np.exp(-((np.arange(-30, 31) / 3) ** 2))
    values = np.convolve(beats, shape - 0.5 * np.roll(shape, 6), "same") + 0.01 * wave(12_000, 7)
    values[6000:7000] = np.nan
    return page_of(tmp_path_factory.mktemp("page"), values.round(4), "--rate", RATE)


@pytest.fixture(scope="session")
def million(tmp_path_factory):
    values = wave(10**6, 100)
    values[700_000:700_100] = values[700_000:700_100].clip(max=-0.6)
    return *page_of(tmp_path_factory.mktemp("page"), values), values


def test_it_opens_on_the_cycles_and_the_slider_shows_the_exact_turns(tab, summers):
    path, chosen = summers
    tab.open(path)
    assert_shows(tab, chosen)
    assert command(*offered(tab)) == chosen
    assert "k =" not in tab.text("#rhythms, #verdict, [aria-pressed=true]")
    assert "turns of the exact rollercoaster" in tab.text("label[for=slider]")
    tab.click("#k")
    assert_shows_turns(tab, command("longest", *TEMP_MAX, "-k", chosen["k"]))
    for k in (8, 11):
        slide_to(tab, k)
        answer = command(*offered(tab))
        assert answer == command("longest", *TEMP_MAX, "-k", k)
        assert_shows_turns(tab, answer)
    tab.click("#scales button:first-child")
    assert_shows(tab, chosen)


def test_a_given_k_has_its_cycles_beside_the_automatic_ones(tab, summers, tmp_path):
    given = command("cycles", *TEMP_MAX, "-k", 8, "--plot", tmp_path / "page.html")
    tab.open(tmp_path / "page.html")
    for nth, answer in ((2, summers[1]), (1, given)):
        tab.click(f"#scales button:nth-child({nth})")
        assert_shows(tab, answer)
        assert command(*offered(tab)) == answer


def named_periods(*arguments):
    """Each period that the command's summary recommends."""
    return set(re.findall(r"--period (\S+)", run("cycles", *arguments)))


def assert_buttons_show_periods(tab, periods, *arguments):
    """After the first, the buttons show what `arguments` give with each of `periods`."""
    shown = []
    for nth in range(2, len(tab.each("#scales button", "0")) + 1):
        tab.click(f"#scales button:nth-child({nth})")
        shown.append(re.search(r"--period (\S+)", tab.text("#command"))[1])
        answer = command("cycles", *arguments, "--period", shown[-1])
        assert command(*offered(tab)) == answer
        assert_shows(tab, answer)
    assert sorted(shown) == sorted(periods)
    return len(shown)


def test_each_named_scale_of_the_examples_has_the_answer_of_its_period(tab, tmp_path):
    buttons = 0
    for example in EXAMPLES:
        answer = command("cycles", *example, "--plot", tmp_path / "page.html")
        tab.open(tmp_path / "page.html")
        assert_shows(tab, answer)
        buttons += assert_buttons_show_periods(tab, named_periods(*example), *example)
    assert buttons > 0


@pytest.mark.parametrize("hint", [["--period", "20:30"], ["--min-amplitude", 50]])
def test_a_named_scale_replaces_the_hint_that_was_given(tab, tmp_path, hint):
    path, answer = page_of(tmp_path, wave(4800, 24) + wave(4800, 600, noise=0), *hint)
    tab.open(path)
    assert command(*offered(tab)) == answer
    source = tmp_path / "series.npy"
    assert assert_buttons_show_periods(tab, named_periods(source, *hint), source) > 0


@pytest.mark.parametrize(
    "options",
    [
        "-c x --invert --keep-wild --period 40 --strict",
        "-c x -c y --magnitude --strict",
        "-c x --rate 10 --from 5s",
        "-c x --label day",
    ],
)
def test_the_command_for_the_turns_searches_the_same_series(tab, tmp_path, options):
    frame = pd.DataFrame({"x": wave(400, 40) + 2, "y": wave(400, 40, noise=0.1) + 3})
    if "day" in options:
        frame["day"] = pd.date_range("2020", periods=400)[::-1]
    frame.to_csv(tmp_path / "series.csv", index=False)
    run("cycles", tmp_path / "series.csv", *options.split(), "--plot", tmp_path / "page.html")
    tab.open(tmp_path / "page.html")
    slide_to(tab, 5)
    line = f'kcoaster() {{ "$0" -m kcoaster "$@"; }}; {tab.text("#command")} --format json'
    answer = json.loads(subprocess.check_output(["sh", "-c", line, sys.executable]))
    assert answer["strict"] == ("--strict" in options)
    assert_shows_turns(tab, answer)


def test_a_million_values_zoom_to_every_row_and_every_mark(tab, million):
    path, answer, values = million
    assert path.stat().st_size < MOST_BYTES
    tab.open(path)
    assert_says(tab, answer)
    assert not tab.is_shown("#lacks")
    for start, end in ((0.6, 0.65), (0.3, 0.34)):
        tab.drag("#series", start, end)
    first, last = rows_on_view(tab)
    assert 1000 < last - first < 3000
    assert_marks(tab, answer, first, last)

    cycles = {str(cycle["peak"]): cycle for cycle in events(answer)}
    listed = table(tab)
    assert first <= int(table(tab, "#table tbody tr:not(.away)")[0][0]) <= last
    for row in listed:
        assert_row(row, cycles[row[0]])

    tab.click("#table tbody tr:nth-child(7) td:first-child")
    assert held_row(tab) == listed[6]
    first, last = rows_on_view(tab)
    assert first < int(listed[6][4]) < int(listed[6][5]) < last < first + 800
    assert_marks(tab, answer, first, last)
    # The line runs on to the next row beyond each edge.
    rows = np.arange(first - 1, last + 2)
    assert_to_scale(drawn(tab, "series"), rows, values[rows])

    tab.press("0", "n")
    assert_row(held_row(tab), next(cycle for cycle in answer["cycles"] if cycle["flags"]))


def test_the_whole_of_a_million_values_shows_the_interval_of_every_cycle(tab, million):
    path, answer, _ = million
    tab.open(path)
    outline = "".join(tab.each("#series .pace", "it.getAttribute('d')"))
    x, top, bottom = np.array(re.findall(r"M([\d.]+),([\d.]+)V([\d.]+)", outline), float).T
    peaks, intervals = fine_intervals(answer)
    across = np.interp(peaks, peaks[[0, -1]], [x.min(), x.max()])
    down = np.interp(intervals, [intervals.min(), intervals.max()], [bottom.max(), top.min()])
    for own_x, own_y in zip(across, down):
        is_level = (top - PIXEL_ERROR < own_y) & (own_y < bottom + PIXEL_ERROR)
        assert (is_level & (abs(x - own_x) < 1 + PIXEL_ERROR)).any()


def test_another_k_of_a_million_values_has_all_its_marks(tab, million):
    tab.open(million[0])
    tab.focus("#slider")
    tab.press("End", "Home")
    tab.click("#k")
    answer = command(*offered(tab))
    assert_shows_turns(tab, answer)
    for start, end in ((0.9, 0.92), (0.3, 0.32)):
        tab.drag("#series", start, end)
    first, last = rows_on_view(tab)
    turns = [(it["start"], it["value"]) for it in answer["turns"] if first <= it["start"] <= last]
    assert_to_scale(sorted(drawn(tab, "peak") + drawn(tab, "valley")), *zip(*turns))


@pytest.fixture(scope="session")
def too_long(tmp_path_factory):
    values = wave(2_300_000, 200, noise=0.002)
    options = "-k", 4, "--from", 100_000, "--max-work", 10**7
    return *page_of(tmp_path_factory.mktemp("page"), values, *options, subcommand="longest"), values


def test_where_the_detail_ends_it_offers_the_command_for_the_rest(tab, too_long, tmp_path):
    path, _, values = too_long
    assert path.stat().st_size < MOST_BYTES
    tab.open(path)
    assert "too long for a page to hold every row" in tab.text("#lacks")
    assert "detail ends" not in tab.text("#series")
    for start, end in ((0.5, 0.52), (0.5, 0.515)):
        tab.drag("#series", start, end)
    assert "detail ends" in tab.text("#series")
    assert drawn(tab, "series") == []
    first, last = rows_on_view(tab)

    run(*offered(tab, "#part"), folder=tmp_path)
    tab.open(tmp_path / "part.html")
    start, end = rows_on_view(tab)
    assert first - 20 < start <= first < last <= end < last + 20
    assert_to_scale(drawn(tab, "series"), np.arange(start, end + 1), values[start : end + 1])


def test_the_page_of_a_short_stretch_has_the_same_cycles_and_every_row(tab, tmp_path):
    values = wave(2_200_000, 200, noise=0.002)
    path, answer = page_of(tmp_path, values, "--max-work", 10**8)
    tab.open(path)
    for start, end in ((0.5, 0.52), (0.5, 0.515)):
        tab.drag("#series", start, end)
    assert "detail ends" in tab.text("#series")
    summary, (first, last) = tab.text("#summary"), rows_on_view(tab)

    run(*offered(tab, "#part"), folder=tmp_path)
    tab.open(tmp_path / "part.html")
    start, end = rows_on_view(tab)
    assert first - 20 < start <= first < last <= end < last + 20
    assert tab.text("#summary") == summary
    assert_marks(tab, answer, start, end)
    within = drawn(tab, "series")[1:-1]
    assert_to_scale(within, np.arange(start, end + 1), values[start : end + 1])


def test_a_zoom_keeps_the_labels_that_the_page_has_no_room_for(tab, tmp_path):
    rng = np.random.default_rng(3)
    data = pd.Series(wave(24_000, 60), [f"x{rng.bytes(100).hex()}" for _ in range(24_000)])
    found = kcoaster.cycles(data)
    found.to_html(tmp_path / "page.html", zoom=(5001, 5203))
    tab.open(tmp_path / "page.html")
    assert "rows has its label" in tab.text("#lacks")
    assert tab.text("#readout").startswith(f"{data.index[5001]} to {data.index[5203]}")
    assert tab.text("#part").endswith('k="auto").to_html("part.html", zoom=(5001, 5203))')
    with pytest.raises(ValueError, match="the last row of zoom must be at least 9"):
        found.to_html(zoom=(9, 8))
    with pytest.raises(subprocess.CalledProcessError) as refused:
        run("cycles", *TEMP_MAX, "--zoom", "0:9")
    assert "add --plot FILE.html" in refused.value.stderr


def test_episodes_the_rate_and_the_mean_cycle_are_the_commands(tab, pulse):
    path, answer = pulse
    tab.open(path)
    assert_shows(tab, answer)
    assert "merged" not in tab.text("#remarks").lower()
    episodes = [[it[name] for name in ("start", "end", "peaks")] for it in answer["episodes"]]
    assert len(episodes) > 1
    assert [list(map(index_of, row[1:4])) for row in table(tab, "#episodes tbody tr")] == episodes
    for line in ("series", "line"):
        assert tab.each(f"#series .{line}", "it.getAttribute('d')")[0].count("M") == 2
    peaks, intervals = fine_intervals(answer)
    assert_to_scale(drawn(tab, "pace"), peaks, 1 / intervals)
    assert "Cycles a minute" in tab.text("#series")
    assert_to_scale(drawn(tab, "line", "#mean"), range(101), answer["mean_cycle"]["mean"])
    tab.click("#episodes tbody tr:last-child td:first-child")
    first, last = rows_on_view(tab)
    assert answer["episodes"][-2]["end"] < first <= episodes[-1][0] < last


def test_the_pointer_picks_the_nearest_mark_and_a_click_holds_it(tab, pulse):
    path, answer = pulse
    tab.open(path)
    kinds = {"peak": answer["peaks"], "valley": answer["valleys"]}
    for kind, other in (("peak", "valley"), ("valley", "peak")):
        for (x, y), one in list(zip(drawn(tab, kind), kinds[kind], strict=True))[5::20]:
            # In the very column of the nearest mark of the other kind.
            beside = min((it for it, _ in drawn(tab, other)), key=lambda it: abs(it - x))
            tab.mouse(("move", on_screen(tab, (beside, y + 2))))
            assert f"(index {one['index']}, {kind}" in tab.text("#readout")

    tab.click_at(on_screen(tab, drawn(tab, "peak")[-3]))
    index = answer["peaks"][-3]["index"]
    tab.mouse(("move", on_screen(tab, drawn(tab, "peak")[5])))
    assert f"(index {answer['peaks'][5]['index']}, peak)" in tab.text("#readout")
    tab.mouse(("move", (1, 1)))
    assert f"(index {index}, peak, held)" in tab.text("#readout")
    assert index_of(held_row(tab)[0]) == index


def is_in_sight(tab, selector):
    """Whether the top and the bottom of an element are in the window, with nothing over them."""
    edges = "[box.top + 2, box.bottom - 2]"
    is_own = "(y) => it.contains(document.elementFromPoint(box.left + 9, y))"
    return tab.each(selector, f"((box) => {edges}.every({is_own}))(it.getBoundingClientRect())")[0]


@pytest.mark.parametrize("size", [{"width": 1200, "height": 650}, PHONE], ids=["laptop", "phone"])
def test_a_click_on_a_mark_brings_its_row_into_sight(tab, summers, size):
    path, answer = summers
    tab.open(path, **size)
    for pixel, cycle in zip(drawn(tab, "peak"), events(answer), strict=True):
        tab.evaluate("scrollTo(0, 0)")
        tab.click_at(on_screen(tab, pixel))
        assert_row(held_row(tab), cycle)
        wait_for(lambda: is_in_sight(tab, "#table tr[aria-current=true] td:first-child"))
        assert is_in_sight(tab, "#readout")
        assert size != PHONE or is_in_sight(tab, "#series")


def test_the_first_arrow_key_in_a_table_starts_from_the_view(tab, pulse):
    path, answer = pulse
    tab.open(path)
    tab.drag("#series", 0.7, 0.8)
    first, _ = rows_on_view(tab)
    tab.focus("#table .scroll")
    for cycle in [it for it in events(answer) if it["peak"] >= first][:2]:
        tab.press("ArrowDown")
        assert_row(held_row(tab), cycle)
    tab.focus("#episodes .scroll")
    tab.press("ArrowDown")
    assert table(tab, "#episodes tr[aria-current=true]")[0][0] == str(cycle["episode"])


def test_one_key_goes_round_the_flagged_cycles(tab, pulse):
    path, answer = pulse
    tab.open(path)
    flagged = [cycle for cycle in answer["cycles"] if cycle["flags"]]
    assert len(flagged) > 1
    for cycle in [*flagged, flagged[0]]:
        tab.press("n")
        assert_row(held_row(tab), cycle)
        assert f"flagged {cycle['flags'][0]}" in tab.text("#readout")
    tab.press("p")
    assert_row(held_row(tab), flagged[-1])


def test_the_table_is_saved_with_every_peak(tab, summers, pulse):
    for path, _ in (summers, pulse):
        tab.open(path)
        assert_saves(tab)


def test_the_page_keeps_the_options_of_cycles(tab, tmp_path):
    options = "--invert", "--rate", RATE, "--min-amplitude", 0.5, "--from", 130
    path, answer = page_of(tmp_path, wave(1500, 50), *options)
    tab.open(path)
    assert answer["inverted"]
    assert command(*offered(tab)) == answer
    assert_shows(tab, answer)
    assert_saves(tab)


@pytest.mark.parametrize("is_walk", [False, True])
def test_noise_is_called_so_in_every_view(tab, tmp_path, is_walk):
    noise = np.random.default_rng(2).normal(size=1000)
    path, answer = page_of(tmp_path, noise.cumsum() if is_walk else noise)
    tab.open(path)
    assert tab.text("#summary") == "No cycles"
    assert_says(tab, answer)
    tab.click("#scales button:nth-child(2)")
    answer = command(*offered(tab))
    assert "weak_evidence" in answer["cautions"]
    assert_says(tab, answer)
    slide_to(tab, 5)
    assert_shows_turns(tab, command(*offered(tab)))
    assert "may be those of noise" in tab.text("#remarks")


def test_a_wild_value_is_named_and_does_not_flatten_the_chart(tab, tmp_path):
    values = wave(1000, 50)
    values[333] = 9999
    path, answer = page_of(tmp_path, values)
    tab.open(path)
    assert "wild" in answer["cautions"]
    assert_shows(tab, answer)
    assert len(drawn(tab, "wild")) == 1
    tab.click("#remarks a")
    assert tab.text("#readout").startswith("9999 (index 333, wild")

    tab.open(page_of(tmp_path, values, "-k", 9, subcommand="longest")[0])
    assert "1 isolated wild value, the first at index 333" in tab.text("#remarks")
    assert np.ptp([y for _, y in drawn(tab, "series")]) > 200


@pytest.mark.parametrize("arguments", [["longest", "-k", "9"], ["profile", "--max-k", "40"]])
def test_longest_and_profile_show_turns_with_their_dates_and_holes(tab, tmp_path, arguments):
    days = pd.date_range("2020", periods=700).delete(slice(300, 400))
    series = pd.Series(wave(600, 60), days)
    path, printed = page_of(tmp_path, series, "--strict", *arguments[1:], subcommand=arguments[0])
    tab.open(path)
    assert tab.text("#k") == f"k = {printed.get('auto', printed)['k']}"
    assert "a hole: it jumps from 2020-10-26 to 2021-02-04" in tab.text("#remarks")
    assert len(drawn(tab, "hole")) == 1
    assert not tab.is_shown("#rhythms")
    tab.focus("#slider")
    for keys in ([], ["Home"], ["Tab", "Enter"]):
        tab.press(*keys)
        answer = command(*offered(tab))
        assert answer["strict"]
        assert answer["k"] == (3 if keys == ["Home"] else printed.get("auto", printed)["k"])
        assert_shows_turns(tab, answer)
        rows = table(tab)
        dates = days[[int(row[2]) for row in rows]]
        assert [row[1] for row in rows] == list(dates.strftime("%Y-%m-%d"))
        assert [int(row[4]) for row in rows[1:]] == list((dates[1:] - dates[:-1]).days)
    assert len(tab.download("#save").splitlines()) == 1 + len(answer["turns"])


def test_the_keyboard_walks_and_zooms(tab, summers):
    path, chosen = summers
    tab.open(path)
    tab.focus("#series")
    for one in extremes(chosen)[:4]:
        tab.press("ArrowDown")
        assert tab.text("#readout").startswith(f"{one['label']}: {one['value']:g} ")
    tab.press("ArrowRight")
    assert f"index {one['index'] + 1})" in tab.text("#readout")
    tab.press("+", "+", "+", "+")
    assert len(drawn(tab, "peak") + drawn(tab, "valley")) == 1
    tab.press("0")
    assert_shows(tab, chosen)
    tab.click("#copy")
    assert wait_for(lambda: tab.text("#copy") == "Copied")


def test_spreading_two_fingers_zooms_in(tab, pulse):
    def span():
        first, last = rows_on_view(tab)
        return last - first

    tab.open(pulse[0])
    near, far = ([tab.place("#series", 0.5 + way * by) for way in (-1, 1)] for by in (0.1, 0.4))
    tab.pinch(near, far)
    assert span() == pytest.approx(12_000 / 4, rel=0.02)
    tab.pinch(far, near)
    assert span() == pytest.approx(12_000, rel=0.02)
    tab.pinch_touchpad(tab.place("#series"), -100)
    wait_for(lambda: span() < 8000)


def test_back_and_a_reload_keep_the_view_unless_the_page_is_new(tab, tmp_path):
    def view():
        words = tab.text("#k, [aria-pressed=true], #summary, #command, tr[aria-current=true]")
        return tab.each("#slider", "it.value"), words, drawn(tab, "series")

    path, _ = page_of(tmp_path, wave(1000, 50))
    tab.open(path)
    slide_to(tab, 4)
    tab.drag("#series", 0.3, 0.6)
    tab.press("ArrowDown", "Enter")
    before = view()
    wait_for(lambda: tab.evaluate("history.state?.held"))
    tab.reload()
    assert view() == before
    tab.navigate("about:blank")
    tab.back()
    assert view() == before

    _, answer = page_of(tmp_path, wave(1000, 40))
    tab.reload()
    assert_shows(tab, answer)


def test_a_series_with_every_other_row_blank_is_a_line(tab, tmp_path):
    values = wave(400, 80)
    values[1::2] = np.nan
    tab.open(page_of(tmp_path, values)[0])
    assert_to_scale(drawn(tab, "series"), range(0, 400, 2), values[::2])
    assert tab.each("#series .series", "it.getAttribute('d')")[0].count("M") == 1


def assert_labels_are_whole(tab):
    for chart in filter(tab.is_shown, ("#series", "#mean", "#peaks-by-k", "#length-by-k")):
        frame = tab.box(chart)
        for box in tab.each(f"{chart} text", "it.getBoundingClientRect().toJSON()"):
            # The box takes in the halo around the letters.
            assert frame["left"] - 4 <= box["left"] <= box["right"] <= frame["right"] + 4
            assert frame["top"] - 4 <= box["top"] <= box["bottom"] <= frame["bottom"] + 4


def test_integers_past_the_floats_keep_their_shape_and_their_digits(tab, tmp_path):
    steps = (50 * wave(300, 40)).astype(np.int64)
    path, answer = page_of(tmp_path, steps + 2**62)
    tab.open(path)
    assert_to_scale(drawn(tab, "series"), range(300), steps)
    assert table(tab)[1][1] == str(2**62 + int(steps[answer["peaks"][1]["index"]]))
    assert_row(table(tab)[1], events(answer)[1])
    assert sum(text.startswith("46116860184273") for text in tab.text("#series text").split()) > 1
    assert_labels_are_whole(tab)


@pytest.mark.parametrize(
    "data",
    [[], [1], [5] * 9, "abcbabcba", [0, 1, np.inf, 1, -np.inf, 2], np.sin(range(50)) * 1.7e308],
    ids=["empty", "one", "flat", "letters", "infinite", "huge"],
)
def test_odd_series_draw_without_an_error(tab, tmp_path, data):
    results = [kcoaster.longest(data)] + ([] if isinstance(data, str) else [kcoaster.cycles(data)])
    for number, result in enumerate(results):
        result.to_html(tmp_path / f"{number}.html")
        tab.open(tmp_path / f"{number}.html")
        assert_labels_are_whole(tab)
        if number == 0:
            assert numbers(tab.text("#summary"))[:2] == [kcoaster.length(data), len(data)]
        tab.drag("#series", 0.2, 0.6)
        tab.press("ArrowRight", "ArrowDown", "Enter", "+", "-", "n")
        assert "NaN" not in tab.each("#main", "it.innerHTML")[0]
        assert not tab.errors()


def test_on_a_phone_nothing_overflows_or_jumps(phone, summers, pulse):
    def layout():
        assert phone.evaluate("document.documentElement.scrollWidth") == 360
        assert_labels_are_whole(phone)
        tops = "Math.round(it.getBoundingClientRect().top + scrollY)"
        return phone.each("#slider, #series, #whole, #table", tops)

    for path, _ in (summers, pulse):
        phone.open(path, **PHONE)
        before = layout()
        phone.click_at(on_screen(phone, drawn(phone, "peak")[1]))
        assert "held" in phone.text("#readout")
        assert layout() == before
        phone.focus("#slider")
        for key in ("Home", "End"):
            phone.press(key)
            assert layout() == before


def test_it_outlasts_a_window_with_no_room(phone, summers):
    phone.open(summers[0])
    for width in (1, 800):
        phone.resize(width)
        phone.paint()
    assert_marks(phone, summers[1])
    assert_labels_are_whole(phone)


def test_it_follows_the_colour_scheme(phone, summers):
    def brightness(name):
        return sum(numbers(phone.evaluate(f"getComputedStyle(document.body).{name}"))) / 3

    phone.open(summers[0])
    for scheme, sign in (("dark", -1), ("light", 1)):
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        phone.call("Emulation.setEmulatedMedia", features=features)
        assert sign * (brightness("backgroundColor") - brightness("color")) > 150


def test_labels_stay_text(tab, tmp_path):
    labels = [f'</script><b>"{row}",é' for row in range(200)]
    source = tmp_path / "it's <b>.csv"
    pd.DataFrame({"name": labels, HOSTILE: wave(200, 25)}).to_csv(source, index=False)
    printed = command("cycles", source, "-c", HOSTILE, "--plot", tmp_path / "page.html")
    tab.open(tmp_path / "page.html")
    assert HOSTILE in tab.text("#title")
    assert table(tab)[0][0] == labels[printed["peaks"][0]["index"]]
    assert tab.each("script, img, b", "it.tagName") == ["SCRIPT"] * 2
    assert command(*offered(tab)) == printed
    assert_saves(tab)


def test_python_writes_the_page_of_the_command(tab, tmp_path, summers):
    def on_view(data):
        return eval(tab.text("#command"), {"kcoaster": kcoaster, "data": data})

    path, series = tmp_path / "page.html", seattle()["temp_max"]
    assert kcoaster.cycles(series).to_html(path) == path.read_text(encoding="utf-8")
    tab.open(path)
    assert tab.text("#command") == 'kcoaster.cycles(data, k="auto")'
    assert_marks(tab, summers[1])
    dashes = json.loads(json.dumps(summers[1]).replace("/", "-"))
    for row, cycle in zip(table(tab), events(dashes), strict=True):
        assert_row(row, cycle)

    values = wave(1000, 50).astype(np.float32)
    found = kcoaster.cycles(values, k=7, rate=10, period=("2s", "8s"), invert=True)
    found.to_html(path)
    tab.open(path)
    assert on_view(values) == found
    first = found.turns["index"][found.turns["kind"] == "valley"][0]
    assert table(tab)[0][1] == str(values[first])
    slide_to(tab, 5)
    assert on_view(values) == kcoaster.longest(values, k=5)

    values = wave(4800, 24) + wave(4800, 600, noise=0)
    kcoaster.cycles(values, rate=10, period="2.4s").to_html(path)
    tab.open(path)
    tab.click("#scales button:nth-child(2)")
    assert numbers(tab.text("#summary"))[0] == len(on_view(values).peaks) == 8

    series = series.mask(series == 35.6).drop(series.index[500:600])
    with pytest.warns(UserWarning, match="a hole"):
        profile = kcoaster.profile(series, strict=True, nan_policy="omit")
    profile.to_html(path)
    tab.open(path)
    with pytest.warns(UserWarning, match="a hole"):
        found = on_view(series)
    assert (found.k, found.strict) == (profile.auto, True)
    assert numbers(tab.text("#summary"))[:2] == [found.length, series.count()]
    assert f"to {series.index[500]:%Y-%m-%d}" in tab.text("#remarks")
