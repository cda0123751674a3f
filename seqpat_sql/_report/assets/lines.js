// A share as a line over periods. Each point has a `day`, its `sequences` and their `support`.

const periodName = (day) => (data.split.period === "month" ? day.slice(0, 7) : day);
const shareIn = (points) => totalSupport(points) / sum(points, (point) => point.sequences);
const isBefore = (day) => (point) => !day || point.day < day;

// A period with few sequences, such as one that has just begun, swings widely by chance.
function steadyPoints(points) {
  const busiest = points.reduce((most, point) => Math.max(most, point.sequences), 0);
  return points.filter((point) => point.sequences >= Math.min(30, busiest / 10));
}

// The stretches that have no gap in them, with an `x` from 0 to 100. A long gap is drawn short.
function unbroken(points) {
  const period = { day: 1, week: 7, month: 31 }[data.split.period] * 86400e3;
  const stretches = [];
  let x = 0;
  points.forEach((point, at) => {
    const periods = at ? Math.ceil((Date.parse(point.day) - Date.parse(points[at - 1].day)) / period) : 0;
    if (periods !== 1) stretches.push([]);
    x += Math.min(periods, Math.max(3, points.length / 8));
    stretches.at(-1).push({ ...point, x });
  });
  for (const point of stretches.flat()) point.x = x ? (100 * point.x) / x : 50;
  return stretches;
}

function shareLine(allPoints, openFrom, heading) {
  const stretches = unbroken(steadyPoints(allPoints));
  const points = stretches.flat();
  const share = (point) => point.support / point.sequences;
  const highest = Math.max(...points.map(share));
  const through = (some) => some.map((point) => `${point.x},${100 - (100 * share(point)) / (highest || 1)}`).join(" L");
  const isClosed = isBefore(openFrom);
  const closed = stretches.map((some) => some.filter(isClosed)).filter((some) => some.length);
  const open = points.filter((point) => !isClosed(point));
  const edge = open.length && closed.length ? (closed.at(-1).at(-1).x + open[0].x) / 2 : 0;
  const paths = {
    open: open.length ? `M${edge},0 H100 V100 H${edge} Z` : "",
    area: closed.map((some) => `M${some[0].x},100 L${through(some)} V100 Z`).join(""),
    bridge: `M${through(points)}`,
    line: closed.map((some) => `M${through(some)} h0`).join(""),
    dots: open.map((point) => `M${through([point])} h0`).join(""),
  };
  const drawing = svgElement("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none", role: "img" });
  drawing.append(...Object.entries(paths).map(([name, d]) => svgElement("path", { class: name, d })));
  const describe = (point) =>
    `${periodName(point.day)}: ${percent(share(point), 1)}, ${number(point.support)} of ${number(point.sequences)}` +
    (isClosed(point) ? "" : ", still open");
  drawing.addEventListener("pointermove", (event) => {
    const box = drawing.getBoundingClientRect();
    const nearness = (point) => -Math.abs(point.x - (100 * (event.x - box.left)) / box.width);
    showTooltip([heading(), describe(largest(points, nearness))], event.x, event.y);
  });
  drawing.addEventListener("pointerleave", hideTooltip);
  drawing.setAttribute("aria-label", points.slice(-24).map(describe).join("; "));
  return element("span", "sparkline", element("small", "quiet", percent(highest)), drawing);
}

// What a reader must know about such a line.
function lineNotes(points, openFrom) {
  const thin = points.length - steadyPoints(points).length;
  return [
    thin && `It skips ${counted(thin, data.split.period)} with few sequences.`,
    openFrom && `The shaded ${data.split.period}s, from ${periodName(openFrom)}, are still open.`,
  ].filter(Boolean).join(" ");
}

const countedBefore = (day) => (day ? `Only sequences begun before ${periodName(day)} are counted.` : "");
