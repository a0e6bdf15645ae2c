// The mouse, the fingers and the keys.

const LEAST_DRAG = 6; // pixels; a shorter drag is a click
const SNAP = { mouse: 14, other: 24 }; // pixels within which the pointer prefers a mark
const NEAR_COLUMNS = 2; // pixels to each side within which it looks for the nearest value
const WHEEL_DOUBLING = 70; // of the wheel's distance, for each doubling of the zoom

const pressed = new Map(); // the place of each pointer that is down
let dragFrom = null; // the pixel at which a drag began
let pinchRows = null; // the rows that lay under two fingers when the second came down

function placeIn(svg, event) {
  const box = svg.getBoundingClientRect();
  return { x: event.clientX - box.left, y: event.clientY - box.top };
}

const shareAt = (x) => (x - frame.left) / (frame.right - frame.left);
const rowAt = (x) => state.from + clamp(shareAt(x), 0, 1) * (state.to - state.from);

// Of the items from `start` up to `end`, the one with the least distance, if that is within `most`.
function nearest(start, end, distance, most = Infinity) {
  let best = null;
  for (let item = start; item < end; item++) {
    const own = distance(item);
    if (own < most) [best, most] = [item, own];
  }
  return best;
}

// The nearest mark if one is near, and else the nearest value. Distances count in both directions.
function pointAt(event) {
  const { answer } = state;
  const { x, y } = placeIn($("series"), event);
  const snap = SNAP[event.pointerType] ?? SNAP.other;
  const within = (reach) => [pointFrom(rowAt(x - reach)), pointAfter(rowAt(x + reach))];
  const distance = (point, itsY = pixelY(point)) => Math.hypot(frame.x(rows[point]) - x, itsY - y);
  if (y > frame.bottom + STRIP && !answer.isExact) {
    const toDot = (cycle) => distance(answer.middleOf(cycle), frame.paceY(answer.paceOf(cycle) ?? Infinity));
    const cycle = nearest(...within(snap).map(answer.cycleFrom), toDot);
    if (cycle !== null) return answer.middleOf(cycle);
  }
  const mark = nearest(...within(snap).map(answer.markFrom), (it) => distance(answer.marks[it]), snap);
  if (mark !== null) return answer.marks[mark];
  const next = pointFrom(rowAt(x));
  const sideways = (point) => (onView(point) ? Math.abs(frame.x(rows[point]) - x) : Infinity);
  return nearest(...within(NEAR_COLUMNS), distance) ?? nearest(next - 1, next + 1, sideways);
}

function endDrag() {
  dragFrom = null;
  $("drag").setAttribute("d", "");
}

const fingers = () => [...pressed.values()].map(({ x }) => x).sort((a, b) => a - b);

// Keeps the two rows under the two fingers.
function pinch() {
  const [left, right] = fingers().map(shareAt);
  const span = (pinchRows[1] - pinchRows[0]) / (right - left);
  if (span > 0 && Number.isFinite(span)) zoomAbout((pinchRows[0] + pinchRows[1]) / 2, (left + right) / 2, span);
}

// Shows `span` rows, with `row` at a share of the width.
function zoomAbout(row, share, span) {
  span = clampSpan(span);
  setRange(row + (0.5 - share) * span, span);
}

function listenToPointers() {
  const svg = $("series");
  svg.onpointerdown = (event) => {
    if (event.button !== 0) return;
    if (event.isPrimary) pressed.clear();
    pressed.set(event.pointerId, placeIn(svg, event));
    svg.setPointerCapture(event.pointerId);
    endDrag();
    if (pressed.size === 1) dragFrom = placeIn(svg, event).x;
    pinchRows = pressed.size === 2 ? fingers().map(rowAt) : null;
  };
  svg.onpointermove = (event) => {
    const place = placeIn(svg, event);
    if (pressed.has(event.pointerId)) pressed.set(event.pointerId, place);
    if (pinchRows) return pinch();
    state.cursor = pointAt(event);
    drawCursor();
    if (dragFrom === null) return;
    const ends = [dragFrom, place.x].map(rowAt).sort((a, b) => a - b);
    $("drag").setAttribute("d", bars([ends], frame.top, frame.floor));
  };
  svg.onpointerup = svg.onpointercancel = (event) => {
    const [start, end] = [dragFrom, placeIn(svg, event).x];
    pressed.delete(event.pointerId);
    pinchRows = null;
    endDrag();
    if (start === null || event.type === "pointercancel") return;
    if (Math.abs(end - start) >= LEAST_DRAG) {
      state.cursor = null;
      setRange((rowAt(start) + rowAt(end)) / 2, Math.abs(rowAt(end) - rowAt(start)));
    } else {
      state.cursor = pointAt(event);
      holdCursor();
    }
  };
  svg.onpointerleave = (event) => {
    // A finger leaves as soon as it lifts, and the value must stay to be read.
    if (event.pointerType === "mouse") state.cursor = null;
    drawCursor();
  };
  svg.ondblclick = showWhole;
  // A pinch on a touchpad comes as a wheel with the control key.
  const onWheel = (event) => {
    const { x } = placeIn(svg, event);
    const span = state.to - state.from;
    if (event.ctrlKey) {
      const doublings = clamp(event.deltaY / WHEEL_DOUBLING, -1, 1);
      zoomAbout(rowAt(x), clamp(shareAt(x), 0, 1), span * 2 ** doublings);
    } else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      pan(event.deltaX / frame.width);
    } else {
      return;
    }
    event.preventDefault();
  };
  svg.addEventListener("wheel", onWheel, { passive: false });
}

// Runs the action for a key, if there is one.
function onKeys(element, actions) {
  element.addEventListener("keydown", (event) => {
    const action = actions[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}

function listenToKeys() {
  const here = () => [state.held, state.cursor].find(onView) ?? pointFrom(state.from) - 1;
  onKeys($("series"), {
    ArrowLeft: () => moveCursor(here() - 1),
    ArrowRight: () => moveCursor(here() + 1),
    ArrowUp: () => moveCursor(state.answer.marks[state.answer.markFrom(here()) - 1]),
    ArrowDown: () => moveCursor(state.answer.marks[state.answer.markFrom(here() + 1)]),
    Enter: holdCursor,
    Escape: () => (state.held === null ? showWhole() : hold(null)),
    "+": () => zoom(1 / 2),
    "=": () => zoom(1 / 2),
    "-": () => zoom(2),
    0: showWhole,
  });
  onKeys(document, { n: () => goToFlagged(1), p: () => goToFlagged(-1) });
}
