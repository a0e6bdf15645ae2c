"""Threads, signals, missing libraries and the command."""

import io
import json
import pickle
import signal
import subprocess
import sys
import threading

import numpy as np
import pandas as pd
import pytest
import support

import kcoaster

# Each would take minutes.
LONG_CALLS = [
    "longest(x, k=400)",
    "count(x, k=400)",
    "profile(x, max_k=1000)",
    "sample(x[:5000], n=10**6)",
    "length_many([x[:9], x], k=400)",
    "common(rng.integers(12, size=(8, 400)))",
]

HAS_SIGNALS = sys.platform != "win32"
sends_ctrl_c = pytest.mark.skipif(not HAS_SIGNALS, reason="Windows would kill the process")


def restore_ctrl_c():
    # A shell starts a background job with this signal ignored.
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def python(*args):
    pipe = subprocess.PIPE
    return subprocess.Popen(
        [sys.executable, *args],
        stdin=pipe,
        stdout=pipe,
        stderr=pipe,
        text=True,
        preexec_fn=restore_ctrl_c if HAS_SIGNALS else None,
    )


def command(*args):
    with python("-m", "kcoaster", *map(str, args)) as child:
        out, err = child.communicate()
    return child.returncode, out, err


@sends_ctrl_c
@pytest.mark.parametrize("call", LONG_CALLS)
def test_ctrl_c_stops_a_long_call_that_leaves_the_gil_free(call):
    # The signal comes from a Python thread, which could not run if the call held the GIL.
    script = f"""
import os, signal, threading, time
import numpy as np
import kcoaster

def press():
    global pressed
    pressed = time.monotonic()
    os.kill(os.getpid(), signal.SIGINT)

rng = np.random.default_rng(1)
x = rng.random(3_000_000)
threading.Timer(0.5, press).start()
try:
    kcoaster.{call}
except KeyboardInterrupt:
    print(time.monotonic() - pressed, kcoaster.length("123"))
"""
    with python("-c", script) as child:
        try:
            out, err = child.communicate(timeout=60)
        finally:
            child.kill()
    assert err == ""
    delay, length = out.split()
    # The promise is one second. The rest is for a busy machine.
    assert float(delay) < 5
    assert length == "3"


def test_an_array_that_another_thread_writes_to_never_crashes_a_search():
    rng = np.random.default_rng(1)
    data = rng.integers(1000, size=150_000)
    fills = [data.copy(), rng.integers(-(2**62), 2**62, size=len(data)), np.zeros_like(data)]
    done = threading.Event()

    def scribble():
        while not done.is_set():
            for fill in fills:
                data[:] = fill

    writer = threading.Thread(target=scribble)
    writer.start()
    failures = []
    try:
        for k in (3, 20) * 4:
            for search in (kcoaster.length, kcoaster.longest, kcoaster.count):
                try:
                    search(data, k=k)
                except RuntimeError as error:
                    failures.append(str(error))
    finally:
        done.set()
        writer.join()
    assert all("another thread wrote" in failure for failure in failures)
    assert kcoaster.length(support.PAPER) == 10


def test_numpy_is_the_only_library_needed():
    script = """
import pickle, sys
sys.modules.update(dict.fromkeys(["pandas", "polars", "pyarrow", "matplotlib"]))
import kcoaster
print(pickle.loads(bytes.fromhex(input())).values.sum())
found = kcoaster.longest([1, None, 2, 3], nan_policy="omit")
print(found._repr_svg_()[:4], len(found.turns))
for method in (found.to_frame, found.plot):
    try:
        method()
    except ImportError as error:
        print(error)
"""
    stored = pd.Series([1, 2, 3], index=pd.date_range("2024", periods=3))
    with python("-c", script) as child:
        out, err = child.communicate(pickle.dumps(kcoaster.longest(stored)).hex())
    advice = [f"this needs {name}: pip install {name}" for name in ("pandas", "matplotlib")]
    assert (out.splitlines(), err) == (["6", "<svg 0", *advice], "")


def test_the_command_has_its_statuses_and_the_version():
    assert command("length", "--word", "871264435161") == (0, "10\n", "")
    assert command("check", "--word", "121")[0] == 1
    assert command("length", "-k", "2", "--word", "123")[0] == 2
    assert command("--version")[1].split() == ["kcoaster", kcoaster.__version__]


@sends_ctrl_c
def test_ctrl_c_ends_the_command():
    with python("-m", "kcoaster", "enumerate", support.SEATTLE, "-c", "temp_max") as child:
        try:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert child.wait(timeout=20) == -signal.SIGINT
        finally:
            child.kill()


def test_python_and_the_command_agree():
    weather = pd.read_csv(support.SEATTLE)
    highs, source = weather["temp_max"], (support.SEATTLE, "-c", "temp_max", "-k", 5)

    _, out, _ = command("longest", *source, "--certainty", "--format", "csv")
    frame = kcoaster.longest(highs, k=5, certainty=True).to_frame()
    theirs = pd.read_csv(io.StringIO(out), dtype=frame.dtypes.to_dict())
    pd.testing.assert_frame_equal(frame, theirs[frame.columns])

    _, out, _ = command("sample", *source, "-n", 3, "--seed", 9, "--format", "json")
    draws = [one.indices.tolist() for one in kcoaster.sample(highs, k=5, n=3, seed=9)]
    assert draws == [json.loads(line)["indices"] for line in out.splitlines()]

    _, out, _ = command("common", *source, "-c", "temp_min", "--round", 0.2, "--format", "json")
    shared = kcoaster.common(weather[["temp_max", "temp_min"]], k=5, round=0.2)
    assert shared.values.tolist() == json.loads(out)["values"]
    assert [one.tolist() for one in shared.indices] == json.loads(out)["indices"]
