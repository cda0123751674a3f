// The summary and the sliders, which redraw everything else.

function drawSummary() {
  const name = spelledOut(data.name);
  document.title = `${name} · sequential patterns`;
  byId("name").textContent = name;
  byId("about").textContent = [
    `Support counts ${data.by}`,
    data.lengthCap && `length cap ${number(data.lengthCap)}`,
    `last updated ${data.updated}`,
    data.pending && `${counted(data.pending, "change")} waiting for sync`,
  ].filter(Boolean).join(" · ");
  const figures = {
    Sequences: number(data.sequences),
    Events: number(data.events),
    "Mean length": data.sequences ? number(Number((data.events / data.sequences).toFixed(1))) : "–",
  };
  for (const [term, figure] of Object.entries(figures)) {
    byId("summary").append(element("div", "", element("dt", "", term), element("dd", "", figure)));
  }
  byId("overlap").hidden = data.by !== "sequences";
}

function drawNotice() {
  const sentences = [
    !data.events && "This dataset is empty.",
    data.events && !patterns.length &&
      `No item reaches a support of ${number(data.minSupport)}. Write the report with a lower --min-support.`,
    thresholds.support < data.patternsCompleteFrom &&
      `Only the top rows are shown below a support of ${number(data.patternsCompleteFrom)}. ` +
        `Raise the support for complete counts, or write the report with a --top above ${number(data.top)}.`,
    data.hasLonger && `Patterns of more than ${counted(data.maxLength, "item")} are left out (--max-length).`,
    data.lengthCap === 1 && "With a length cap of 1 the dataset tracks single items, so it has no flows or rules.",
  ].filter(Boolean);
  byId("notice").textContent = sentences.join(" ");
  byId("notice").hidden = !sentences.length;
}

function drawPictures() {
  drawIcicle();
  drawFlows();
}

function drawAll() {
  const shownPatterns = patterns.filter(isFrequent);
  const shownRules = rules.filter((rule) => isFrequent(rule) && rule.confidence >= thresholds.confidence);
  const figure = (count, noun) => element("span", "", element("b", "", number(count)), ` ${noun}${count === 1 ? "" : "s"} `);
  byId("tally").replaceChildren(figure(shownPatterns.length, "pattern"), figure(shownRules.length, "rule"));
  const share = total && thresholds.support <= total ? ` (${percent(thresholds.support / total, 1)})` : "";
  byId("support-unit").textContent = data.by + share;
  drawNotice();
  drawPictures();
  ruleTable.show(shownRules);
  patternTable.show(shownPatterns);
}

// Ties a slider, which moves between `stops`, to a box that takes any value from the first stop up.
function addThreshold(name, stops, { toBox, fromBox }) {
  const [box, slider] = [byId(name), byId(`${name}-slider`)];
  const set = (value) => {
    thresholds[name] = value;
    slider.value = stops.findLastIndex((stop) => stop <= value);
    slider.setAttribute("aria-valuetext", toBox(value));
  };
  const fillBox = () => (box.value = toBox(thresholds[name]));
  Object.assign(slider, { max: stops.length - 1, disabled: stops.length === 1 });
  box.min = toBox(stops[0]);
  slider.addEventListener("input", () => {
    set(stops[slider.value]);
    fillBox();
    drawAll();
  });
  box.addEventListener("input", () => {
    set(Math.max(stops[0], fromBox(box.valueAsNumber || 0)));
    drawAll();
  });
  box.addEventListener("change", fillBox);
  set(stops[0]);
  fillBox();
}

// Supports span orders of magnitude, so their stops are evenly spaced in the logarithm.
function supportStops() {
  const ratio = (patterns[0]?.support ?? data.minSupport) / data.minSupport;
  const stops = Array.from({ length: 201 }, (_, at) => Math.round(data.minSupport * ratio ** (at / 200)));
  return [...new Set(stops)];
}

function confidenceStops() {
  const percents = Array.from({ length: 101 }, (_, at) => at / 100);
  return [data.minConfidence, ...percents.filter((share) => share > data.minConfidence)];
}

// Rounding undoes the binary error of scaling by 100, so that 7 of 25 reaches 28%.
const asDecimal = (value) => Number(value.toPrecision(15));

drawSummary();
addThreshold("support", supportStops(), { toBox: (count) => count, fromBox: Math.ceil });
addThreshold("confidence", confidenceStops(), {
  toBox: (share) => asDecimal(share * 100),
  fromBox: (percentage) => Math.min(1, asDecimal(percentage / 100)),
});
drawAll();

let drawnWidth = icicle.clientWidth;
new ResizeObserver(() => {
  if (icicle.clientWidth === drawnWidth) return;
  drawnWidth = icicle.clientWidth;
  drawPictures();
}).observe(icicle);
