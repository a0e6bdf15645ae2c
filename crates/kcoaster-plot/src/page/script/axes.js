// Scales and ticks. A tick is [place, text], and its text is never cut.

const LABEL_GAP = 14; // pixels between two labels of the horizontal axis
const FAR = 1e5; // pixels; browsers draw lines to points beyond this badly

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "12px system-ui, sans-serif";
const textWidth = (text) => ruler.measureText(text).width;

// Multiples of 1, 2 or 5 times a power of ten, at most about `count` of them.
function roundTicks(low, high, count, leastStep = 0) {
  const rough = Math.max(high / count - low / count, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const ticks = Array.from({ length: count + 1 }, (_, i) => (Math.ceil(low / step) + i) * step);
  const tidy = (tick) => (Number.isInteger(tick) && step < 1e15 ? tick : Number(tick.toPrecision(15)));
  return [...new Set(ticks.map(tidy))].filter((tick) => low <= tick && tick <= high);
}

function logTicks(low, high) {
  const factors = high / low > 300 ? [1] : high / low > 30 ? [1, 3] : [1, 2, 3, 5];
  const ticks = [];
  for (let power = 1; power <= high; power *= 10) ticks.push(...factors.map((f) => f * power));
  return ticks.filter((tick) => low <= tick && tick <= high);
}

// A range with a margin, which is not empty even if `low` equals `high`.
function widened(low, high, share = 0.05) {
  const margin = high * share - low * share || Math.abs(high) * share || 1;
  return [Math.max(low - margin, -Number.MAX_VALUE), Math.min(high + margin, Number.MAX_VALUE)];
}

// The map from a range to pixels. An infinity lies at its end.
function scale([low, high], start, end) {
  return (at) => {
    if (!Number.isFinite(at)) return at > 0 ? end : start;
    // Halves keep the difference of two huge values finite.
    const share = (at / 2 - low / 2) / (high / 2 - low / 2) || 0;
    return clamp(start + share * (end - start), -FAR, FAR);
  };
}

// The left edge of a chart with these ticks. Labels that would take a third of it lie over it.
function leftEdge(ticks, width) {
  const needed = Math.max(36, ...ticks.map(([, text]) => textWidth(text))) + 10;
  return needed > width / 3 ? 4 : Math.ceil(needed);
}

function drawGrid(svg, ticks, y, left, right) {
  add(svg, "path", { class: "grid", d: ticks.map(([at]) => `M${left},${y(at)}H${right}`).join("") });
}

function labelHeights(svg, ticks, y, left, right) {
  for (const [at, text] of ticks) {
    const isBeside = textWidth(text) + 6 <= left;
    const place = isBeside ? { x: left - 6, y: y(at) + 4, "text-anchor": "end" } : { x: left, y: y(at) + 4 };
    addLabel(svg, place, text, right - left);
  }
}

// Labels every nth tick, for the least n at which they keep clear of each other.
function labelPlaces(svg, ticks, x, bottom, width) {
  const boxes = ticks.map(([at, text]) => {
    const half = Math.min(textWidth(text), width - 2) / 2;
    return { at, text, half, middle: clamp(x(at), half + 1, width - half - 1) };
  });
  const isClear = (box, i, all) => i === 0 || box.middle - box.half >= all[i - 1].middle + all[i - 1].half + LABEL_GAP;
  let chosen = boxes;
  for (let nth = 2; !chosen.every(isClear); nth++) chosen = boxes.filter((_, i) => i % nth === 0);
  for (const { at, text, middle } of chosen) {
    add(svg, "path", { class: "tick", d: `M${x(at)},${bottom}v5` });
    addLabel(svg, { x: middle, y: bottom + 18, "text-anchor": "middle" }, text, width - 2);
  }
}

// A label that is wider than its `room` is squeezed into it.
function addLabel(svg, place, text, room) {
  const squeeze = textWidth(text) > room ? { textLength: room, lengthAdjust: "spacingAndGlyphs" } : {};
  add(svg, "text", { ...place, ...squeeze }, text);
}

// Clears `svg` and draws the axes of a small chart. Returns the maps from places to pixels.
function smallChart(svg, caption, xRange, yRange, xTicks, yTicks) {
  const { width, height } = svg.getBoundingClientRect();
  const [left, right, top, bottom] = [leftEdge(yTicks, width), width - 10, 28, height - 24];
  const [x, y] = [scale(xRange, left, right), scale(yRange, bottom, top)];
  svg.replaceChildren();
  addLabel(svg, { x: 0, y: 16 }, caption, width);
  drawGrid(svg, yTicks, y, left, right);
  labelHeights(svg, yTicks, y, left, right);
  labelPlaces(svg, xTicks, x, bottom, width);
  return { x, y, top, bottom };
}
