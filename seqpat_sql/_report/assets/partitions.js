// What differs between segments, and how patterns move over periods.

const segmentName = (text) => text || "(none)";
const segmentColumn = fitted(spelledOut(data.split.segment ?? ""), 120);
const signed = (z) => `${z > 0 ? "▲" : "▼"} ${Math.abs(z).toFixed(1)}`;
const shareCell = (share) => measure(percent(share, 1), share);

const differences = data.contrasts.flatMap(([segment, size, rows]) =>
  rows.map(([items, here, elsewhere, z]) => (
    { segment, items, z, share: here / size, otherShare: elsewhere / (data.closedSequences - size) }
  )),
);

const trends = data.trends.map(([items, moved, supports]) => {
  const points = data.periods.map(([day, sequences], at) => ({ day, sequences, support: supports[at] }));
  const closed = points.filter(isBefore(data.openFrom));
  const earlier = shareIn(closed.filter((point) => point.day < data.turn));
  const later = shareIn(closed.filter((point) => point.day >= data.turn));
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
        shareCell(share),
        shareCell(otherShare),
        signed(z),
      ]),
    ];
  });
  fillList("segments", rows);
  const isCut = data.segmentCount > Math.max(2, data.contrasts.length);
  const cut = isCut ? `These are the ${data.contrasts.length} largest of ${counted(data.segmentCount, "segment")}. ` : "";
  byId("segments-cover").textContent = cut + countedBefore(data.openFrom);
  byId("segments-title").textContent = `What differs by ${segmentColumn}`;
}

function drawTrends() {
  fillList("trends", trends.map((trend) => [
    element("span", "", chain(trend.items), trend.moved ? element("b", "moved", trend.later > trend.earlier ? " ▲ rose" : " ▼ fell") : ""),
    shareLine(trend.points, data.openFrom, () => chain(trend.items)),
    ...[trend.earlier, trend.later].map((share) => (data.turn ? percent(share, 1) : "")),
  ]));
  if (!trends.length) return;
  const drawn = steadyPoints(trends[0].points).map((point) => periodName(point.day));
  const [, ...headers] = byId("trends").querySelectorAll("th");
  const day = (text) => element("span", "day", text);
  headers[0].append(day(drawn[0]), " to ", day(drawn.at(-1)));
  if (data.turn) {
    headers[1].append("Before ", day(periodName(data.turn)));
    headers[2].append("From ", day(periodName(data.turn)));
  }
  const counts = data.openFrom && data.turn ? " The columns leave them out." : "";
  byId("trends-cover").textContent = lineNotes(trends[0].points, data.openFrom) + counts;
}
