// The small charts: the mean cycle, and the peaks and the values kept at each k.

function drawMeanCycle() {
  const svg = $("mean");
  const [values, deviations, count] = state.answer.tables.mean ?? [[], [], 0];
  // JSON has no infinity, and gives null for one.
  if (count === 0 || [...values, ...deviations].includes(null)) {
    svg.replaceChildren();
    add(svg, "text", { x: 0, y: 16 }, count === 0 ? "No whole cycle." : "The cycles have no finite mean.");
    return;
  }
  const mean = values.map((value) => value - Number(origin));
  const [lows, highs] = [-1, 1].map((sign) => mean.map((value, phase) => value + sign * deviations[phase]));
  const range = widened(Math.min(...lows), Math.max(...highs));
  const caption = `Of ${counted(count, "cycle")}; the band is ± one standard deviation`;
  const phases = [0, 25, 50, 75, 100].map((phase) => [phase, `${phase}%`]);
  const { x, y } = smallChart(svg, caption, [0, 100], range, phases, isNumeric ? numberTicks(...range, 5) : []);
  const corners = (curve) => curve.map((value, phase) => pair(x(phase), y(value)));
  add(svg, "path", { class: "rate tint", d: `M${[...corners(lows), ...corners(highs).reverse()].join("L")}z` });
  add(svg, "path", { class: "line", d: `M${corners(mean).join("L")}` });
}

// Draws `steps` of [k, height] against a logarithmic k, with the k on view marked.
function drawByK(svg, caption, steps, logarithmic) {
  const lastK = Math.max(stops.at(-1)?.k ?? 0, steps.at(-1)?.[0] ?? 0, 4);
  const most = steps.reduce((greatest, [, height]) => Math.max(greatest, height), 1);
  const place = logarithmic ? Math.log1p : (height) => height;
  const ticks = logarithmic ? logTicks(1, most) : roundTicks(0, most, 4, 1);
  const yTicks = ticks.map((tick) => [place(tick), whole(tick)]);
  const xTicks = logTicks(3, lastK).map((k) => [Math.log(k), String(k)]);
  const { x, y, top, bottom } = smallChart(svg, caption, [Math.log(3), Math.log(lastK)], [0, place(most)], xTicks, yTicks);
  const corner = ([k, height]) => pair(x(Math.log(k)), y(place(height)));
  if (steps.length > 0) add(svg, "path", { class: "line", d: `M${steps.map(corner).join("L")}` });
  const { k } = state.answer.view;
  if (state.answer.isExact) add(svg, "path", { class: "cursor", d: `M${x(Math.log(k))},${top}V${bottom}` });
  svg.onclick = (event) => {
    const distances = stops.map((view) => Math.abs(x(Math.log(view.k)) - placeIn(svg, event).x));
    if (stops.length > 0) show(stops[distances.indexOf(Math.min(...distances))]);
  };
}

function drawProfile() {
  drawByK($("peaks-by-k"), "Peaks, by k", stops.map(({ k, peaks }) => [k, peaks]), true);
  const exact = data.stretches.flatMap(([low, high, length]) => [[low, length], [high, length]]);
  const beyond = stops.filter(({ k }) => k > (exact.at(-1)?.[0] ?? 0));
  drawByK($("length-by-k"), "Values kept, by k", [...exact, ...beyond.map(({ k, length }) => [k, length])], false);
}
