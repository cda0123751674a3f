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
  document.body.classList.add(`by-${data.by}`);
  if (data.openFrom) {
    byId("open").append(
      element("b", "", `The ${data.split.period}s from ${periodName(data.openFrom)} on are still open. `),
      `Judging by how long older sequences took, some of their ${counted(data.sequences - data.closedSequences, "sequence")} ` +
        "are unfinished. The findings above leave them out, and so does each part that says so.",
    );
  }
  byId("open").hidden = !data.openFrom;
  byId("left-out").textContent = [
    data.hasLonger && `Patterns of more than ${counted(data.maxLength, "item")} are left out (--max-length).`,
    ...data.leftOut.map(spelledOut),
  ].filter(Boolean).join(" ");
}

const sequencesCounted = data.openFrom ? "older sequences" : "sequences";

// Each finding is its section, a title, the items, a figure, and words that go on from the figure.
function startFinding() {
  if (!data.start) return null;
  const [items, sequences] = data.start;
  return ["journeys", "Commonest start", chain(items), ofClosed(sequences), `of ${sequencesCounted} begin this way`];
}

function endFinding() {
  if (!data.endings.length) return null;
  const [item, sequences] = data.endings[0];
  return ["endings", "Commonest end", chain([item]), ofClosed(sequences), `of ${sequencesCounted} end here`];
}

function ruleFinding() {
  if (!data.rule) return null;
  const [items, support, confidence, eachTime] = data.rule;
  const often = percent(eachTime) === percent(confidence) ? "" : ` at least once, and ${percent(eachTime)} of occurrences do`;
  const words = `of ${supportText(Math.round(support / confidence))} go on this way${often}`;
  return ["rules", "A leading rule", chain(items, { cut: items.length - 1 }), percent(confidence), words];
}

function timeFinding() {
  const slowest = largest(data.times, ([, , median]) => median);
  if (data.times.every(([, , median]) => median === slowest[2])) return null;
  return ["times", "Slowest main step", chain(slowest[0]), duration(slowest[2]), "is its median time"];
}

function segmentFinding() {
  const row = largest(differences, ({ z }) => Math.abs(z));
  if (!row) return null;
  const words = ["where ", element("bdi", "", segmentColumn), " is ", element("bdi", "", fitted(segmentName(texts[row.segment]), 120)), `, ${percent(row.otherShare)} elsewhere`];
  return ["segments", "Clearest difference", chain(row.items), percent(row.share), ...words];
}

function trendFinding() {
  const trend = trends.find((each) => each.moved);
  if (!trend) return null;
  const words = `from ${periodName(data.turn)}, ${percent(trend.earlier)} before`;
  return ["trends", "Clearest change", chain(trend.items), percent(trend.later), words];
}

function funnelFinding() {
  if (!funnel) return null;
  const whole = { sequences: funnel.steps[0][1], support: funnel.steps.at(-1)[1] };
  const points = funnel.openFrom ? conversionPoints.filter(isBefore(funnel.openFrom)) : [whole];
  const entered = sum(points, (point) => point.sequences);
  if (!entered) return null;
  const words = `of ${counted(entered, "sequence")} convert${funnel.openFrom ? `, before ${periodName(funnel.openFrom)}` : ""}`;
  return ["funnel", "The funnel", funnelEnds(), percent(shareIn(points)), words];
}

function drawFindings() {
  const findings = [funnelFinding, startFinding, endFinding, ruleFinding, timeFinding, segmentFinding, trendFinding];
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
  byId("findings").style.setProperty("--columns", Math.ceil(cards.length / 2));
}
