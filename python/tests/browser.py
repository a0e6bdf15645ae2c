"""Headless Chromium and Firefox, each driven by its own protocol, so that no driver is needed."""

import base64
import json
import os
import select
import shutil
import socket
import subprocess
import time
from pathlib import Path

PATIENCE = 120
HEIGHT = 1000


def program(variable, *names):
    names = [os.environ.get(variable) or names[0], *names[1:]]
    return next(filter(None, map(shutil.which, names)), None) if os.name == "posix" else None


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "the browser did not get there"
        time.sleep(0.03)
    return result


class Browser:
    """One tab. Places are pixels of the window, and an element is named by its CSS selector."""

    def open(self, path, width=1200, height=HEIGHT):
        self.resize(width, height)
        # The address that is open already would only be reloaded, and keep its view.
        self.navigate("about:blank")
        self.navigate(Path(path).as_uri())
        self.settle()

    def settle(self):
        """Wait until the page is drawn, and from then on note its errors."""
        wait_for(lambda: not self.text("#loading").endswith("…") or self.is_shown("#main"))
        assert not self.is_shown("#loading"), self.text("#loading")
        note = "(event) => document.body.dataset.errors += event.message"
        self.evaluate(f"(document.body.dataset.errors = '', addEventListener('error', {note}))")
        # A browser may drop keys that come before it has painted the page.
        self.paint()

    def paint(self):
        self.evaluate("new Promise((go) => requestAnimationFrame(() => requestAnimationFrame(go)))")

    def errors(self):
        return self.evaluate("document.body.dataset.errors")

    def each(self, selector, script):
        """The value of `script` for each element, which it calls `it`."""
        elements = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return self.evaluate(f"{elements}.map((it) => {script})")

    def text(self, selector):
        return " ".join(self.each(selector, "it.textContent"))

    def is_shown(self, selector):
        return any(self.each(selector, "it.getClientRects().length > 0"))

    def focus(self, selector):
        self.each(selector, "it.focus()")

    def box(self, selector):
        """The place of an element, which is first scrolled into sight."""
        scroll = "it.scrollIntoView({block: 'nearest'})"
        (box,) = self.each(selector, f"({scroll}, it.getBoundingClientRect().toJSON())")
        return box

    def place(self, selector, share=0.5):
        box = self.box(selector)
        return box["x"] + share * box["width"], box["y"] + box["height"] / 2

    def click_at(self, place):
        self.mouse(("move", place), ("down", place), ("up", place))

    def click(self, selector):
        self.click_at(self.place(selector))

    def drag(self, selector, start, end):
        """Drag across an element, between two shares of its width."""
        start, end = self.place(selector, start), self.place(selector, end)
        self.mouse(("move", start), ("down", start), ("move", end), ("up", end))

    def download(self, selector):
        """The text of the CSV file that a click on an element saves."""
        self.click(selector)

        def saved():
            files = list(self.downloads.iterdir())
            return [file.suffix for file in files] == [".csv"] and files[0].stat().st_size and files

        (file,) = wait_for(saved)
        text = file.read_text(encoding="utf-8")
        file.unlink()
        return text

    def screenshot(self, path):
        Path(path).write_bytes(base64.b64decode(self.picture()))

    def end(self):
        try:
            self.process.wait(PATIENCE)
        finally:
            self.process.kill()


class Chromium(Browser):
    """By the DevTools protocol, over a pipe. `events` holds its reports since the last `open`."""

    PROGRAM = program("KCOASTER_BROWSER", "chromium", "chromium-browser", "google-chrome")
    FLAGS = (
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--remote-debugging-pipe",
    )

    def __init__(self, folder):
        # Chromium refuses to run as root with its sandbox.
        unsafe = ["--no-sandbox"] if os.geteuid() == 0 else []
        # It reads descriptor 3 and writes descriptor 4.
        shell = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh"]
        flags = [*self.FLAGS, *unsafe, f"--user-data-dir={folder}"]
        self.process = subprocess.Popen(
            [*shell, self.PROGRAM, *flags, "about:blank"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
        )
        self.unread, self.events, self.sent, self.session = b"", [], 0, {}
        self.downloads = folder / "saved"
        self.downloads.mkdir()
        self.call("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(self.downloads))
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Network", "Log"):
            self.call(f"{domain}.enable")
        self.call("Emulation.setFocusEmulationEnabled", enabled=True)

    def close(self):
        # Chromium ends when its pipe does.
        self.process.stdin.close()
        self.end()
        self.process.stdout.close()

    def receive(self):
        while b"\0" not in self.unread:
            assert select.select([self.process.stdout], [], [], PATIENCE)[0], "Chromium is silent"
            chunk = self.process.stdout.read(1 << 20)
            assert chunk, "Chromium has ended"
            self.unread += chunk
        text, _, self.unread = self.unread.partition(b"\0")
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method, **params):
        self.sent += 1
        request = {"id": self.sent, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        while (reply := self.receive()).get("id") != self.sent:
            pass
        assert "error" not in reply, reply
        return reply["result"]

    def reported(self, method):
        return [event["params"] for event in self.events if event["method"] == method]

    def errors(self):
        """Also what was logged, and any request but that for the page."""
        logged = self.reported("Runtime.exceptionThrown") + self.reported("Log.entryAdded")
        return super().errors() or logged or self.reported("Network.requestWillBeSent")[1:]

    def resize(self, width, height=HEIGHT):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 600}
        self.call("Emulation.setDeviceMetricsOverride", **size)

    def load(self, method, **params):
        self.events.clear()
        self.call(method, **params)
        while not self.reported("Page.frameStoppedLoading"):
            self.receive()

    def navigate(self, url):
        self.load("Page.navigate", url=url)

    def reload(self):
        self.load("Page.reload")
        # Noting the view in the history counts as a load too, and may be reported this late.
        while not self.reported("Page.loadEventFired"):
            self.receive()
        self.settle()

    def back(self):
        history = self.call("Page.getNavigationHistory")
        entry = history["entries"][history["currentIndex"] - 1]
        self.load("Page.navigateToHistoryEntry", entryId=entry["id"])
        self.settle()

    def evaluate(self, script):
        result = self.call(
            "Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True
        )
        assert "exceptionDetails" not in result, result
        return result["result"].get("value")

    def press(self, *keys):
        codes = {"Tab": 9, "Enter": 13, "End": 35, "Home": 36, "ArrowLeft": 37, "ArrowRight": 39}
        for key in keys:
            event = {"key": key, "windowsVirtualKeyCode": codes.get(key, 0)}
            text = {"text": "\r"} if key == "Enter" else {}
            self.call("Input.dispatchKeyEvent", type="keyDown", **event, **text)
            self.call("Input.dispatchKeyEvent", type="keyUp", **event)

    def mouse(self, *steps):
        kinds = {"move": "mouseMoved", "down": "mousePressed", "up": "mouseReleased"}
        held = {}
        for step, (x, y) in steps:
            held = {"button": "left", "clickCount": 1} if step == "down" else held
            self.call("Input.dispatchMouseEvent", type=kinds[step], x=x, y=y, **held)

    def pinch(self, before, after):
        """Move two fingers from two places to two others."""
        for kind, places in (("touchStart", before), ("touchMove", after), ("touchEnd", [])):
            fingers = [{"id": number, "x": x, "y": y} for number, (x, y) in enumerate(places)]
            self.call("Input.dispatchTouchEvent", type=kind, touchPoints=fingers)

    def pinch_touchpad(self, place, distance):
        """A touchpad sends a pinch as the wheel with the control key, and spreading as negative."""
        x, y = place
        wheel = {"deltaX": 0, "deltaY": distance, "modifiers": 2}
        self.call("Input.dispatchMouseEvent", type="mouseWheel", x=x, y=y, **wheel)

    def picture(self):
        return self.call("Page.captureScreenshot", captureBeyondViewport=True)["data"]


class Firefox(Browser):
    """By its Marionette protocol, on a port of the loopback address that it chooses."""

    PROGRAM = program("KCOASTER_FIREFOX", "firefox-esr", "firefox")

    def __init__(self, folder):
        self.downloads = folder / "saved"
        self.downloads.mkdir()
        preferences = {
            "marionette.port": 0,
            "network.dns.disabled": True,
            "network.captive-portal-service.enabled": False,
            "network.connectivity-service.enabled": False,
            "browser.download.folderList": 2,
            "browser.download.dir": str(self.downloads),
            "browser.download.alwaysOpenPanel": False,
            # Back must load the page anew, as it does once the browser has let go of it.
            "browser.sessionhistory.max_total_viewers": 0,
        }
        lines = (f"user_pref({json.dumps(item)[1:-1]});\n" for item in preferences.items())
        (folder / "user.js").write_text("".join(lines))
        flags = ["--headless", "--offline", "--marionette", "--no-remote", "--profile", folder]
        self.process = subprocess.Popen(
            [self.PROGRAM, *flags],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"HOME": str(folder)},
        )
        try:
            file = folder / "MarionetteActivePort"
            port = int(wait_for(lambda: file.exists() and file.read_text()))
            with socket.create_connection(("127.0.0.1", port), PATIENCE) as connection:
                self.stream = connection.makefile("rwb")
            self.receive()
            self.call("WebDriver:NewSession")
        except BaseException:
            self.process.kill()
            raise

    def close(self):
        try:
            self.call("Marionette:Quit", flags=["eForceQuit"])
        finally:
            self.stream.close()
            self.end()

    def receive(self):
        length = b""
        while (byte := self.stream.read(1)) != b":":
            assert byte, "Firefox has ended"
            length += byte
        return json.loads(self.stream.read(int(length)))

    def call(self, method, **params):
        request = json.dumps([0, 0, method, params]).encode()
        self.stream.write(b"%d:%s" % (len(request), request))
        self.stream.flush()
        _, _, error, result = self.receive()
        assert error is None, error
        return result

    def resize(self, width, height=HEIGHT):
        self.call("WebDriver:SetWindowRect", width=width, height=height + 100)

    def navigate(self, url):
        self.call("WebDriver:Navigate", url=url)

    def reload(self):
        self.call("WebDriver:Refresh")
        self.settle()

    def back(self):
        self.call("WebDriver:Back")
        self.settle()

    def evaluate(self, script):
        return self.call("WebDriver:ExecuteScript", script=f"return {script}", args=[])["value"]

    def act(self, *devices):
        self.call("WebDriver:PerformActions", actions=devices)

    def press(self, *keys):
        named = ["End", "Home", "ArrowLeft", "ArrowUp", "ArrowRight", "ArrowDown"]
        codes = {name: chr(0xE010 + nth) for nth, name in enumerate(named)}
        codes |= {"Tab": "\ue004", "Enter": "\ue006", "Escape": "\ue00c"}
        strokes = [
            {"type": kind, "value": codes.get(key, key)}
            for key in keys
            for kind in ("keyDown", "keyUp")
        ]
        self.act({"type": "key", "id": "keys", "actions": strokes})

    @staticmethod
    def pointer(name, kind, steps):
        actions = [
            {"type": f"pointer{step.title()}", "button": 0, "x": round(x), "y": round(y)}
            for step, (x, y) in steps
        ]
        device = {"type": "pointer", "id": name, "parameters": {"pointerType": kind}}
        return device | {"actions": actions}

    def mouse(self, *steps):
        self.act(self.pointer("mouse", "mouse", steps))

    def pinch(self, before, after):
        paths = ([("move", a), ("down", a), ("move", b), ("up", b)] for a, b in zip(before, after))
        self.act(*(self.pointer(f"finger {nth}", "touch", path) for nth, path in enumerate(paths)))

    def pinch_touchpad(self, place, distance):
        x, y = map(round, place)
        pause, control = {"type": "pause"}, {"value": "\ue009"}
        keys = [{"type": "keyDown", **control}, pause, {"type": "keyUp", **control}]
        scroll = {"type": "scroll", "x": x, "y": y, "deltaX": 0, "deltaY": distance}
        self.act(
            {"type": "key", "id": "keys", "actions": keys},
            {"type": "wheel", "id": "wheel", "actions": [pause, scroll, pause]},
        )

    def picture(self):
        return self.call("WebDriver:TakeScreenshot", full=True)["value"]
