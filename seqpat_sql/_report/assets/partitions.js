// What differs between segments, and how patterns move over periods.

const segmentName = (text) => text || "(none)";
const periodName = (day) => (data.split.period === "month" ? day.slice(0, 7) : day);

const differences = data.contrasts.flatMap(([segment, size, rows]) =>
  rows.map(([items, here, elsewhere, z]) => (
    { segment, items, z, share: here / size, otherShare: elsewhere / (data.sequences - size) }
  )),
);

const trends = data.trends.map(([items, moved, supports]) => {
  const points = data.periods.map(([day, sequences], at) => ({ day, sequences, support: supports[at] }));
  const shareIn = (some) => totalSupport(some) / some.reduce((sum, point) => sum + point.sequences, 0);
  const earlier = shareIn(points.filter((point) => point.day < data.turn));
  const later = shareIn(points.filter((point) => point.day >= data.turn));
  return { items, moved, points, earlier, later };
});

function drawSegments() {
  const rows = data.contrasts.flatMap(([segment, size]) => {
    const name = element("bdi", "", fitted(segmentName(texts[segment]), 280));
    const own = differences.filter((row) => row.segment === segment);
    const about = ` · ${counted(size, "sequence")}${own.length ? "" : " · no clear difference"}`;
    return [
      [element("span", "", element("b", "", name), element("span", "quiet", about))],
      ...own.map(({ items, share, otherShare, z }) => [
        chain(items),
        measure(percent(share, 1), share),
        measure(percent(otherShare, 1), otherShare),
        `${z > 0 ? "▲" : "▼"} ${Math.abs(z).toFixed(1)}`,
      ]),
    ];
  });
  fillList("segments", rows);
  const isCut = data.segmentCount > Math.max(2, data.contrasts.length);
  byId("segments-cover").textContent = isCut
    ? `These are the ${data.contrasts.length} largest of ${counted(data.segmentCount, "segment")}.`
    : "";
}

// A period with few sequences, such as one that has just begun, swings widely by chance.
const busiest = data.periods.reduce((most, [, sequences]) => Math.max(most, sequences), 0);
const isSteady = (point) => point.sequences >= Math.min(30, busiest / 10);

// The stretches of periods that have no gap in them.
function unbroken(points) {
  const longest = { day: 1, week: 7, month: 31 }[data.split.period] * 86400e3;
  const stretches = [];
  points.forEach((point, at) => {
    if (!at || Date.parse(point.day) - Date.parse(points[at - 1].day) > longest) stretches.push([]);
    stretches.at(-1).push(point);
  });
  return stretches;
}

function sparkline({ items, points }) {
  const steady = points.filter(isSteady);
  const share = (point) => point.support / point.sequences;
  const highest = Math.max(...steady.map(share));
  const [first, last] = [steady[0], steady.at(-1)].map((point) => Date.parse(point.day));
  const x = (point) => (last > first ? (100 * (Date.parse(point.day) - first)) / (last - first) : 50);
  const y = (point) => 100 - (100 * share(point)) / (highest || 1);
  const through = (some) => some.map((point) => `${x(point)},${y(point)}`).join(" L");
  const stretches = unbroken(steady);
  const drawing = svgElement("svg");
  drawing.setAttribute("viewBox", "0 0 100 100");
  drawing.setAttribute("preserveAspectRatio", "none");
  const paths = {
    area: stretches.map((some) => `M${x(some[0])},100 L${through(some)} V100 Z`).join(""),
    bridge: `M${through(steady)}`,
    line: stretches.map((some) => `M${through(some)} h0`).join(""),
  };
  for (const [name, path] of Object.entries(paths)) {
    const shape = drawing.appendChild(svgElement("path"));
    shape.setAttribute("class", name);
    shape.setAttribute("d", path);
  }
  const describe = (point) =>
    `${periodName(point.day)}: ${percent(share(point), 1)}, ${number(point.support)} of ${number(point.sequences)}`;
  drawing.addEventListener("pointermove", (event) => {
    const box = drawing.getBoundingClientRect();
    const distance = (point) => Math.abs(x(point) - (100 * (event.x - box.left)) / box.width);
    const nearest = steady.reduce((best, point) => (distance(point) < distance(best) ? point : best));
    showTooltip([chain(items), describe(nearest)], event.x, event.y);
  });
  drawing.addEventListener("pointerleave", hideTooltip);
  drawing.setAttribute("role", "img");
  drawing.setAttribute("aria-label", steady.slice(-24).map(describe).join("; "));
  return element("span", "sparkline", element("small", "quiet", percent(highest)), drawing);
}

function drawTrends() {
  fillList("trends", trends.map((trend) => [
    element("span", "", chain(trend.items), trend.moved ? element("b", "moved", trend.later > trend.earlier ? " ▲ rose" : " ▼ fell") : ""),
    sparkline(trend),
    percent(trend.earlier, 1),
    percent(trend.later, 1),
  ]));
  if (!trends.length) return;
  const drawn = trends[0].points.filter(isSteady).map((point) => periodName(point.day));
  const turn = periodName(data.turn);
  const [, ...headers] = byId("trends").querySelectorAll("th");
  const day = (text) => element("span", "day", text);
  headers[0].append(day(drawn[0]), " to ", day(drawn.at(-1)));
  headers[1].append("Before ", day(turn));
  headers[2].append("From ", day(turn));
  const thin = data.periods.length - drawn.length;
  byId("trends-cover").textContent = thin ? `It skips ${counted(thin, data.split.period)} with few sequences.` : "";
}
