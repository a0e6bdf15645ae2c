// What the page says: of the answer, of what is on view, of what it lacks, and in its legend.

function fillVerdict(view) {
  const missing = data.rows - data.present;
  $("summary").textContent = capital(view.headline) + (missing > 0 ? `; ${whole(missing)} missing` : "");
  $("remarks").replaceChildren();
  const opening = view === data.views[data.start] && data.remark ? [data.remark] : [];
  for (const remark of [...view.remarks, ...data.remarks, ...opening]) {
    const sentence = add($("remarks"), "p", { class: "notice" });
    // The library puts a row between two NULs.
    `${capital(remark).replace(/\.$/, "")}.`.split("\0").forEach((piece, nth) => {
      if (nth % 2 === 0) return sentence.append(piece);
      const point = pointFrom(Number(piece));
      if (rows[point] !== Number(piece)) return sentence.append(`row ${piece}`);
      add(sentence, "a", { href: "#series" }, placeOf(point)).onclick = (event) => {
        event.preventDefault();
        goTo(point, rows[point] - LEAST_SPAN * 10, rows[point] + LEAST_SPAN * 10);
      };
    });
  }
}

function aboutRange() {
  const { answer, from, to } = state;
  const [first, end] = [pointFrom(from), pointAfter(to)];
  if (first === end) return bucket > 1 ? "The page holds no row of this stretch." : "No values in this stretch.";
  const [start, stop] = [answer.markFrom(first), answer.markFrom(end)];
  let peaks = 0;
  for (let mark = start; mark < stop; mark++) peaks += answer.kindOf(mark) === "peak";
  const marks = `${counted(peaks, "peak")} and ${counted(stop - start - peaks, "valley")} on view`;
  return `${nameOf(first)} to ${nameOf(end - 1)}${to > answer.view.until ? "" : `: ${marks}`}`;
}

function aboutPoint(point) {
  const { answer } = state;
  const mark = answer.markAt(point);
  const facts = [
    indexOf(point) ? `index ${indexOf(point)}` : `row ${rows[point]}`,
    mark !== null && answer.kindOf(mark),
    mark !== null && answer.isProvisional(mark) && "provisional",
    answer.isWild[point] && "wild",
    point === state.held && "held",
  ];
  const text = `${timeOf(point) && `${timeOf(point)}: `}${shownValue(point)} (${facts.filter(Boolean).join(", ")})`;
  if (mark === null || data.turns) return text;
  const number = answer.cycleOf(mark);
  if (number === null) return `${text}. It is in no whole cycle.`;
  const cycle = answer.cycle(number);
  const interval = cycle.interval?.shown ?? null;
  const figures = [
    `amplitude ${amplitudeOf(cycle)}`,
    interval !== null && `interval ${figure(interval, 4)} ${answer.unit}`,
    cycle.flags.length > 0 && `flagged ${cycle.flags.join(" and ")}`,
  ];
  return `${text}. Its cycle: ${figures.filter(Boolean).join(", ")}.`;
}

// ---- Commands

const kOf = (view) => (view.automatic ? (data.python ? '"auto"' : "auto") : view.k);
const commandOf = (view) => data.command.join(kOf(view));

// The command for a page of the stretch on view.
function partCommand() {
  const { from, to, answer } = state;
  let bounds = [Math.floor(from), Math.ceil(to) + 1];
  if (!data.python) {
    // The nearest points at the edges or beyond them that can be named.
    const byLabel = data.points.shuffled && labels;
    const named = byLabel ? labelOf : indexOf;
    let [first, last] = [Math.max(pointAfter(from) - 1, 0), Math.min(pointFrom(to), pointCount - 1)];
    while (first > 0 && !named(first)) first--;
    while (last < pointCount - 1 && !named(last)) last++;
    while (last > first && !named(last)) last--;
    bounds = [named(first), named(last)];
    if (byLabel) bounds = bounds.map((label) => `'${label.replaceAll("'", "'\\''")}'`);
    else bounds = bounds.sort((a, b) => a - b).map((index) => `index:${index}`);
  }
  const between = [...bounds, kOf(answer.view), ""];
  return data.part.map((piece, nth) => piece + between[nth]).join("");
}

async function copy(code, button) {
  getSelection().selectAllChildren(code);
  try {
    await navigator.clipboard.writeText(code.textContent);
    button.textContent = "Copied";
  } catch {
    // A page that may not use the clipboard can often still copy its selection.
    button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
  }
}

// ---- What stays the same at every k

function fillLacks() {
  const { rounded, strides = {} } = data.points;
  const { until } = data.views[data.start];
  const thinned = Object.entries(strides).filter(([, stride]) => stride > 1);
  const lacks = [
    bucket > 1 &&
      `This series is too long for a page to hold every row. It has the peaks and valleys, and the lowest and highest ` +
        `of every ${whole(bucket)} values, but not the rollercoaster's line. Where the detail ends, only those are drawn, as dots.`,
    until && `The answer at which the page opens has too many marks: they and its table end at ${placeOf(pointFrom(until))}.`,
    rounded && "To fit the page, the values that are shown with ≈ were rounded.",
    ...thinned.map(([name, stride]) => `Only 1 in ${whole(stride)} rows has its ${{ labels: "label", indices: "index", names: "exact value" }[name]} here.`),
  ].filter(Boolean);
  $("lacks").hidden = lacks.length === 0;
  $("part-bar").hidden = !data.part;
  $("detail").textContent = [...lacks, data.part ? "This makes a page of the stretch on view:" : ""].join(" ");
}

function fillLegend() {
  const block = "M1,1H17V13H1z";
  const hasWild = data.views.some((view) => view.hasWild);
  const entries = [
    ["series", "M0,7H18", "the series"],
    ["value dots", "M4,7h0M14,7h0", "its single values"],
    bucket === 1 && ["line", "M0,7H18", "the rollercoaster"],
    ["peak mark", `M9,7${triangle(5, true)}`, "peak"],
    ["valley mark", `M9,7${triangle(5, false)}`, "valley"],
    pointCount > 100 && ["peak dots dense", "M3,7h0M6,5h0M9,8h0M12,6h0M15,7h0", "marks too close to tell apart"],
    !data.turns && ["peak hollow", `M9,7${triangle(5, true)}`, "provisional: beside an end, a rest or a gap, so more data could move it"],
    !data.turns && ["rest", block, "outside the episodes"],
    !data.turns && ["rate dots", "M4,7h0M14,7h0", "the rate or interval of a cycle"],
    !data.turns && ["flag span", "M1,5H17V10H1z", "flagged: long, short, unlike its neighbours, or with a gap"],
    !data.turns && ["rate tint", block, "the cycle that is held"],
    holes.length > 0 && ["hole", "M9,0V14", "a hole in the times"],
    hasWild && ["wild", `M9,7${CROSS}`, "a wild value, at the edge if it is off the scale"],
  ];
  for (const [style, d, text] of entries.filter(Boolean)) {
    const item = add($("legend"), "li");
    add(add(item, "svg", { "aria-hidden": true }), "path", { class: style, d });
    item.append(text);
  }
  add($("legend"), "li", {}, "k: each rise and fall of the rollercoaster has at least k distinct values, so a greater k passes over more wiggles.");
}

function fillProfileNote() {
  const MOST_NAMED = 8;
  const ks = data.leftOut.slice(0, MOST_NAMED).join(", ") + (data.leftOut.length > MOST_NAMED ? " and others" : "");
  $("profile-note").textContent =
    "Click to choose a k. A level stretch suggests a scale, but noise and random walks may have one too." +
    (ks && ` The slider leaves out k = ${ks}, which would take too much time or room; the command below takes any k.`);
}

// A button for the view at which the page opens, for the automatic answer, and for each named scale.
function fillScales() {
  const automatic = data.views.findIndex((view) => view.automatic);
  const stopAt = (k) => data.views.findIndex((view) => view.k === k && !view.automatic);
  const word = data.views[automatic]?.k ? "Also" : "Nearest";
  const buttons = [
    [automatic === data.start ? -1 : data.start, `Back to k = ${data.views[data.start].k}`],
    [automatic, "The automatic answer"],
    ...data.scales.map(([k, period]) => [stopAt(k), `${word}: ${period} (k = ${k})`]),
  ];
  for (const [number, text] of buttons.filter(([number]) => number >= 0)) {
    add($("scales"), "button", { type: "button", "data-view": number }, text).onclick = () => show(number);
  }
}
