// The top of the page: what the report is about, and its main findings.

function sliceInWords() {
  const { segments, since, until } = data.slice;
  const names = segments?.slice(0, 12).map(segmentName).join(", ");
  const more = segments?.length > 12 ? ` and ${number(segments.length - 12)} more` : "";
  const dates = [since && `from ${since}`, until && `before ${until}`].filter(Boolean).join(", ");
  return [
    segments && `${data.split.segment}: ${segments.length ? names + more : "no segment"}`,
    dates && `begun ${dates} (${data.split.timezone})`,
  ].filter(Boolean);
}

const isSlice = sliceInWords().length > 0;

function drawSummary() {
  const name = spelledOut(data.name);
  document.title = `${name} · sequential patterns`;
  byId("name").textContent = name;
  const split = [data.split.segment, data.split.period].filter(Boolean).join(" and ");
  byId("about").textContent = [
    split && `${isSlice ? "Split" : "The whole dataset, split"} by ${spelledOut(split)}`,
    `Support counts ${data.by}`,
    data.lengthCap && `Length cap ${number(data.lengthCap)}`,
    `Updated ${data.updated}`,
    data.pending && `${counted(data.pending, "change")} waiting for sync`,
  ].filter(Boolean).join(" · ");
  for (const [id, term, parts] of [["slice", "Slice ", sliceInWords()], ["shaping", "Shaping ", data.shaping]]) {
    const words = parts.flatMap((part, at) => [at ? " · " : "", element("bdi", "", spelledOut(part))]);
    byId(id).append(element("b", "", term), ...words);
    byId(id).hidden = !parts.length;
  }
  const figures = {
    Sequences: number(data.sequences),
    Events: number(data.events),
    "Mean length": data.sequences ? number(Number((data.events / data.sequences).toFixed(1))) : "–",
  };
  for (const [term, figure] of Object.entries(figures)) {
    byId("summary").append(element("div", "", element("dt", "", term), element("dd", "", figure)));
  }
  byId("overlap").hidden = data.by !== "sequences";
  byId("left-out").textContent = [
    data.hasLonger && `Patterns of more than ${counted(data.maxLength, "item")} are left out (--max-length).`,
    ...data.leftOut.map(spelledOut),
  ].filter(Boolean).join(" ");
}

const largest = (rows, size) => rows.reduce((best, row) => (size(row) > size(best) ? row : best), rows[0]);

// Each finding is its section, a title, the items, a figure, and words that go on from the figure.
function startFinding() {
  let node = journeyRoot?.children[0];
  if (!node || node.kind) return null;
  const goesOn = (next) => next && !next.kind && next.support >= data.sequences / 2 && next.items.length <= 3;
  while (goesOn(node.children[0])) node = node.children[0];
  return ["journeys", "Commonest start", chain(node.items), ofAll(node.support), "of sequences begin this way"];
}

function endFinding() {
  if (!data.endings.length) return null;
  const [item, sequences] = data.endings[0];
  return ["endings", "Commonest end", chain([item]), ofAll(sequences), "of sequences end here"];
}

// The rule that holds most often beyond what chance would give.
function ruleFinding() {
  const telling = rules.filter((rule) => rule.isConcise && rule.lift > 1 && rule.pattern.items.length <= 4);
  const rule = largest(telling, (each) => each.support * (1 - 1 / each.lift));
  if (!rule) return null;
  const { pattern, cut, confidence } = rule;
  const words = `of ${supportText(pattern.parent.support)} go on this way`;
  return ["rules", "A leading rule", chain(pattern.items, { cut }), percent(confidence), words];
}

function timeFinding() {
  const slowest = largest(data.times, ([, , median]) => median);
  if (data.times.every(([, , median]) => median === slowest[2])) return null;
  return ["times", "Slowest main step", chain(slowest[0]), duration(slowest[2]), "is its median time"];
}

function segmentFinding() {
  const row = largest(differences, ({ z }) => Math.abs(z));
  if (!row) return null;
  const words = ["in ", element("bdi", "", fitted(segmentName(texts[row.segment]), 120)), `, ${percent(row.otherShare)} elsewhere`];
  return ["segments", "Clearest difference", chain(row.items), percent(row.share), ...words];
}

function trendFinding() {
  const trend = trends.find((each) => each.moved);
  if (!trend) return null;
  const words = `from ${periodName(data.turn)}, ${percent(trend.earlier)} before`;
  return ["trends", "Clearest change", chain(trend.items), percent(trend.later), words];
}

function drawFindings() {
  const findings = [startFinding, endFinding, ruleFinding, timeFinding, segmentFinding, trendFinding];
  const cards = findings.map((find) => find()).filter(Boolean).map(([section, title, items, figure, ...words]) =>
    // A link to a fragment would lead out of a notebook's frame.
    button(
      "finding",
      () => byId(section).scrollIntoView(),
      element("span", "eyebrow", title),
      items,
      element("span", "quiet", element("b", "", figure), " ", ...words),
    ),
  );
  byId("findings").append(...cards);
  byId("findings").classList.toggle("many", cards.length > 5);
}
