// The series, as `data.rs` packs it. A point is a row that the page holds, and a row is a place on
// the horizontal axis.

const data = JSON.parse($("data").textContent);
// The views of the slider, by rising k. They follow those of cycles.
const stops = data.views.filter((view) => view.kind === "turns");
const opening = data.views[data.start];
const { count: pointCount, block: BLOCK, bucket } = data.points;
const lastRow = Math.max(data.rows - 1, 1);
const isNumeric = data.points.origin !== null;
const origin = BigInt(data.points.origin ?? 0);
const decoder = new TextDecoder();

// `loadSeries` fills these in.
let rows, heights, roundedBlocks, holes, labels, indices, names;
let usualGap; // rows between two points that a line still joins

async function unpack(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

const parsed = (bytes) => JSON.parse(decoder.decode(bytes));

function sums(steps) {
  const all = new Float64Array(steps.length);
  for (let at = 0, sum = 0; at < steps.length; at++) all[at] = sum += steps[at];
  return all;
}

// The format is in `numbers.rs`.
function readHeights(bytes) {
  const floats = new DataView(bytes.buffer);
  let at = 0;
  const varint = () => {
    for (let number = 0, scale = 1; ; scale *= 128) {
      number += (bytes[at] & 127) * scale;
      if (bytes[at++] < 128) return number;
    }
  };
  const signed = (code) => (code % 2 ? -(code + 1) / 2 : code / 2);
  heights = new Float64Array(pointCount);
  roundedBlocks = [];
  for (let start = 0; start < pointCount; start += BLOCK) {
    roundedBlocks.push(bytes[at++] === 1);
    const decimals = signed(varint());
    const power = Number(`1e${Math.abs(decimals)}`);
    for (let point = start, mantissa = 0; point < Math.min(start + BLOCK, pointCount); point++) {
      const code = varint();
      if (code === 0) {
        heights[point] = floats.getFloat64(at, true);
        at += 8;
      } else {
        mantissa += signed(code - 1);
        heights[point] = decimals > 0 ? mantissa / power : mantissa * power;
      }
    }
  }
}

// A text for each point, or "" where it was left out. The format is in `texts.rs`.
class Texts {
  static LINE_FEED = 10;
  static MOST_CACHED = 64; // blocks

  constructor(bytes) {
    this.bytes = bytes;
    this.starts = [];
    this.cache = new Map();
    for (let point = 0, at = 0; point < pointCount; point++) {
      if (point % BLOCK === 0) this.starts.push(at);
      if (bytes[at++] > 0) while (bytes[at++] !== Texts.LINE_FEED);
    }
  }

  get(point) {
    const block = Math.floor(point / BLOCK);
    if (!this.cache.has(block)) {
      if (this.cache.size === Texts.MOST_CACHED) this.cache.clear();
      this.cache.set(block, this.read(block));
    }
    return this.cache.get(block)[point % BLOCK];
  }

  read(block) {
    const texts = [];
    const text = [];
    for (let at = this.starts[block]; at < (this.starts[block + 1] ?? this.bytes.length); ) {
      const shared = this.bytes[at++] - 1;
      if (shared >= 0) {
        text.length = shared;
        while (this.bytes[at++] !== Texts.LINE_FEED) text.push(this.bytes[at - 1]);
      }
      texts.push(shared >= 0 ? decoder.decode(new Uint8Array(text)) : "");
    }
    return texts;
  }
}

async function loadSeries() {
  const { points } = data;
  const texts = async (packed) => packed && new Texts(await unpack(packed));
  readHeights(await unpack(points.heights));
  [labels, indices, names] = await Promise.all([points.labels, points.indices, points.names].map(texts));
  holes = sums(parsed(await unpack(points.holes)));
  const steps = points.steps ? parsed(await unpack(points.steps)) : null;
  rows = steps ? sums(steps) : heights.map((_, point) => point);
  const median = steps ? Float64Array.from(steps).subarray(1).sort()[(pointCount - 2) >> 1] : 1;
  usualGap = bucket === 1 ? (median ?? 1) : (4 * bucket * data.rows) / data.present;
}

// The first point at `row` or after it, and the first after it.
const pointFrom = (row) => firstThat(pointCount, (point) => rows[point] >= row);
const pointAfter = (row) => firstThat(pointCount, (point) => rows[point] > row);

// The index that the command prints for a point, or "" if the page lacks it.
const indexOf = (point) => indices?.get(point) ?? String(rows[point] + data.points.firstIndex);
const labelOf = (point) => labels?.get(point) ?? "";
// Times without labels come from a rate, and count from the first row of the input.
const isSampled = Boolean(data.unit && data.step && !data.points.labels && !data.points.indices);
const sampleUnit = data.unit?.replace("seconds", "s");
const sampleDecimals = clamp(Math.ceil(-Math.log10(data.step)), 0, 9);
const timeOf = (point) =>
  isSampled ? `${(indexOf(point) * data.step).toFixed(sampleDecimals)} ${sampleUnit}` : labelOf(point);
const nameOf = (point) => timeOf(point) || indexOf(point) || `row ${rows[point]}`;
const placeOf = (point) => timeOf(point) || (indexOf(point) ? `index ${indexOf(point)}` : nameOf(point));

const heightText = (height) =>
  origin && Number.isFinite(height) ? String(origin + BigInt(Math.round(height))) : spelled(height);
const isRounded = (point) =>
  !names?.get(point) && (roundedBlocks[Math.floor(point / BLOCK)] || !data.points.plain);
const valueOf = (point) => names?.get(point) || (isNumeric ? heightText(heights[point]) : "");
const shownValue = (point) => (isRounded(point) ? `≈${valueOf(point) || "?"}` : valueOf(point));

// The height, with the digits that the page has of it as text.
function sizeOf(point) {
  const exact = isNumeric && !origin ? Number(names?.get(point) || NaN) : NaN;
  return Number.isNaN(exact) ? heights[point] : exact;
}
