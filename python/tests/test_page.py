"""The HTML page in a real browser, against what the command prints."""

import json
import re
import shlex
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from browser import PROGRAM, Browser
from support import SEATTLE, seattle

import kcoaster

TEMP_MAX = [str(SEATTLE), "-c", "temp_max"]
HOSTILE = "</script><!--<script>document.title='x'</script><img src=x onerror=alert(1)>{{}}"


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    if PROGRAM is None:
        pytest.skip("no Chromium on the PATH or in KCOASTER_BROWSER")
    browser = Browser(tmp_path_factory.mktemp("chromium"))
    yield browser
    browser.close()


@pytest.fixture
def tab(chromium):
    """The browser, which must end the test with no error logged and nothing but the page loaded."""
    yield chromium
    assert chromium.reported("Runtime.exceptionThrown") == []
    assert chromium.reported("Log.entryAdded") == []
    assert len(chromium.reported("Network.requestWillBeSent")) == 1


def command(*arguments):
    line = [sys.executable, "-m", "kcoaster", *map(str, arguments), "--format", "json"]
    return json.loads(subprocess.run(line, check=True, capture_output=True).stdout)


def on_view(tab):
    """What the command that the page offers prints."""
    program, *arguments = shlex.split(tab.text("command"))
    assert program == "kcoaster"
    return command(*arguments)


def numbers(text):
    return [float(number.replace(",", "")) for number in re.findall(r"\d[\d,]*\.?\d*", text)]


def table(tab):
    rows = "[...document.querySelectorAll('#cycles tr')]"
    return tab.evaluate(f"{rows}.map((row) => [...row.cells].map((cell) => cell.textContent))")


def marks(tab, kind):
    """The pixels of the peaks or the valleys that are drawn, from left to right."""
    paths = f"[...document.querySelectorAll('#series path.{kind}')]"
    drawn = tab.evaluate(f"{paths}.map((path) => path.getAttribute('d')).join('')")
    return sorted((float(x), float(y)) for x, y in re.findall(r"M([\d.]+),([\d.]+)", drawn))


def assert_shows(tab, answer):
    peaks, valleys, period = numbers(tab.text("summary"))[:3]
    assert int(tab.text("k")) == answer["k"]
    assert peaks == len(answer["peaks"]) == len(marks(tab, "peak"))
    assert valleys == len(answer["valleys"]) == len(marks(tab, "valley"))
    assert period == pytest.approx(answer["time"]["period"], rel=1e-5)
    extremes = {one["index"]: one for one in answer["peaks"] + answer["valleys"]}
    for row, cycle in zip(table(tab), answer["cycles"][:100], strict=True):
        assert row[:3] == [extremes[cycle[name]]["label"] for name in ("start", "peak", "end")]
        figures = [cycle[name] for name in ("amplitude", "rise_time", "fall_time", "duration_time")]
        expected = [extremes[cycle["peak"]]["value"], *figures]
        assert list(map(float, row[3:])) == pytest.approx(expected, rel=1e-5)


@pytest.fixture(scope="module")
def summers(tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "summers.html"
    return path, command("cycles", *TEMP_MAX, "--plot", path)


def test_the_slider_starts_at_the_chosen_k_and_shows_the_commands_answers(tab, summers):
    path, chosen = summers
    tab.open(path)
    assert_shows(tab, chosen)
    seen = {chosen["k"]}
    for keys in (["Tab", "ArrowLeft"], ["Home"], ["ArrowRight"] * 3):
        tab.press(*keys)
        answer = on_view(tab)
        assert_shows(tab, answer)
        seen.add(answer["k"])
    assert len(seen) == 4
    tab.click("#more")
    tab.drag("#slider", 0.1, 0.2)
    assert int(tab.text("k")) > 6
    tab.click("#restart")
    assert_shows(tab, chosen)


def test_a_drag_zooms_and_a_hover_tells_the_date_and_the_value(tab, summers):
    path, chosen = summers
    tab.open(path)
    tab.drag("#series", 0.53, 0.77)
    first, last = tab.text("readout").split(" to ")
    (peak,) = (one for one in chosen["peaks"] if first <= one["label"] <= last)
    assert peak["value"] == 35.6
    assert [row[1] for row in table(tab)] == [peak["label"]]
    ((x, y),) = marks(tab, "peak")
    box = tab.box("#series")
    tab.mouse("Moved", box["x"] + x + 2, box["y"] + y + 40)
    assert tab.text("readout") == f"{peak['label']}: 35.6 (index {peak['index']}, peak)"
    tab.click("#whole")
    assert_shows(tab, chosen)


def test_the_keyboard_walks_zooms_and_copies(tab, summers):
    path, chosen = summers
    tab.open(path)
    tab.press("Tab", "Tab", "Tab")
    for one in sorted(chosen["peaks"] + chosen["valleys"], key=lambda one: one["index"])[:4]:
        tab.press("ArrowDown")
        assert tab.text("readout").startswith(f"{one['label']}: ")
    tab.press("ArrowRight")
    assert f"index {one['index'] + 1})" in tab.text("readout")
    tab.press("+", "+", "+")
    assert len(marks(tab, "peak") + marks(tab, "valley")) == 1
    tab.press("0")
    assert_shows(tab, chosen)
    tab.call("Browser.grantPermissions", permissions=["clipboardReadWrite"])
    tab.press(*["Tab"] * 6, "Enter")
    assert tab.evaluate("navigator.clipboard.readText()") == tab.text("command")


@pytest.mark.parametrize("arguments", [["longest", "-k", "15"], ["profile", "--max-k", "40"]])
def test_longest_and_profile_show_the_turns(tab, tmp_path, arguments):
    path = tmp_path / "page.html"
    printed = command(*arguments, *TEMP_MAX, "--strict", "--plot", path)
    tab.open(path)
    assert int(tab.text("k")) == printed.get("auto", printed)["k"]
    for keys in ([], ["Tab", "Home"]):
        tab.press(*keys)
        answer = on_view(tab)
        kinds = [turn["kind"] for turn in answer["turns"]]
        peaks, valleys, _, kept, n = numbers(tab.text("summary"))
        assert (peaks, valleys) == (kinds.count("peak"), kinds.count("valley"))
        assert (kept, n, True) == (answer["length"], answer["n"], answer["strict"])


def test_it_fits_a_phone_and_follows_the_colour_scheme(tab, summers):
    def brightness(name):
        return sum(numbers(tab.evaluate(f"getComputedStyle(document.body).{name}"))) / 3

    for scheme, sign in (("light", 1), ("dark", -1)):
        tab.open(summers[0], width=360, scheme=scheme)
        assert tab.evaluate("document.documentElement.scrollWidth") == 360
        assert all(0 < x < tab.box("#series")["width"] for x, _ in marks(tab, "peak"))
        assert sign * (brightness("backgroundColor") - brightness("color")) > 150


def test_labels_stay_text(tab, tmp_path):
    wave = np.sin(np.arange(200) / 4).round(2)
    labels = [f"</script><b>{row}" for row in range(200)]
    source = tmp_path / "it's <b>.csv"
    pd.DataFrame({"name": labels, HOSTILE: wave}).to_csv(source, index=False)
    printed = command("cycles", source, "-c", HOSTILE, "--plot", tmp_path / "page.html")
    tab.open(tmp_path / "page.html")
    assert HOSTILE in tab.text("title")
    assert table(tab)[0][1] == labels[printed["cycles"][0]["peak"]]
    assert tab.evaluate("document.querySelectorAll('script, img, b').length") == 2
    assert on_view(tab)["peaks"] == printed["peaks"]


@pytest.mark.parametrize(
    "data",
    [[], [1], [5] * 9, "abcbabcba", [0, 1, np.inf, 1, -np.inf, 2], np.sin(range(50)) * 1.7e308],
)
def test_odd_series_draw_without_an_error(tab, tmp_path, data):
    kcoaster.longest(data).to_html(tmp_path / "page.html")
    tab.open(tmp_path / "page.html")
    tab.drag("#series", 0.2, 0.6)
    tab.press("ArrowRight", "ArrowDown", "+", "-")
    assert numbers(tab.text("summary"))[-2:] == [kcoaster.length(data), len(data)]


def test_python_writes_the_page_of_the_command(tab, tmp_path, summers):
    path, series = tmp_path / "page.html", seattle()["temp_max"]
    assert kcoaster.cycles(series).to_html(path) == path.read_text(encoding="utf-8")
    tab.open(path)
    assert tab.text("command") == f"kcoaster.cycles(data, k={summers[1]['k']})"
    dashes = json.loads(json.dumps(summers[1]).replace("/", "-"))
    assert_shows(tab, dashes)

    series = series.mask(series == 35.6)
    profile = kcoaster.profile(series, strict=True, nan_policy="omit")
    profile.to_html(path)
    tab.open(path)
    found = eval(tab.text("command"), {"kcoaster": kcoaster, "data": series})
    assert (found.k, found.strict) == (profile.auto, True)
    assert numbers(tab.text("summary"))[-2:] == [found.length, series.count()]


@pytest.mark.filterwarnings("ignore::kcoaster.DataWarning")
def test_a_million_values_give_a_small_page_that_says_it_is_thinned(tab, tmp_path):
    rows = np.arange(10**6)
    wave = np.sin(rows * (2 * np.pi / 100)) + np.random.default_rng(1).normal(0, 0.2, len(rows))
    series = pd.Series(wave, index=pd.date_range("2020", periods=len(rows), freq="min"))
    path = tmp_path / "page.html"
    # The limit on work keeps the ladder, and this test, short.
    found = kcoaster.cycles(series, k=8)
    found.to_html(path, max_work=10**7)
    assert path.stat().st_size < 5 * 10**6
    tab.open(path)
    assert "The series is thinned" in tab.text("thinned")
    assert numbers(tab.text("summary"))[0] == len(found.peaks)
    tab.press("Tab", "Home")
    assert "peaks, valleys and cycles are thinned to 1 in" in tab.text("thinned")
    assert numbers(tab.text("summary"))[0] == len(kcoaster.cycles(series, k=3).peaks)
