// The sliders, which redraw the rules and patterns.

function repeatsLead(shownRules) {
  const repeats = shownRules.slice(0, 6).map(({ pattern: { items }, cut }) => items[cut - 1] === items[cut]);
  return repeats[0] || (repeats.length > 0 && 2 * sum(repeats, Number) >= repeats.length);
}

function drawNotice(shownRules) {
  const sentences = [
    !data.events && `This ${isSlice ? "slice" : "dataset"} is empty.`,
    data.events && !patterns.length &&
      `No item reaches a support of ${number(data.minSupport)}. Write the report with a lower --min-support.`,
    thresholds.support < data.patternsCompleteFrom &&
      `Only the top rows are shown below a support of ${number(data.patternsCompleteFrom)}. ` +
        `Raise the support for complete counts, or write the report with a --top above ${number(data.top)}.`,
    data.lengthCap === 1 && "With a length cap of 1 the dataset tracks single items, so it has no flows or rules.",
    repeatsLead(shownRules) &&
      "The leading rules say that an item follows itself. To count a run of one item once, load the events with --collapse.",
  ].filter(Boolean);
  byId("notice").textContent = sentences.join(" ");
  byId("notice").hidden = !sentences.length;
}

function drawPictures() {
  patternIcicle.draw();
  drawFlows();
}

function drawAll() {
  const shownPatterns = patterns.filter(isFrequent);
  const allRules = rules.filter((rule) => isFrequent(rule) && rule.confidence >= thresholds.confidence);
  const conciseRules = allRules.filter((rule) => rule.isConcise);
  const shownRules = byId("all-rules").checked ? allRules : conciseRules;
  byId("concise-count").textContent = number(conciseRules.length);
  byId("all-count").textContent = number(allRules.length);
  const figure = (count, noun) => element("span", "", element("b", "", number(count)), ` ${noun}${count === 1 ? "" : "s"} `);
  byId("tally").replaceChildren(figure(shownPatterns.length, "pattern"), figure(allRules.length, "rule"));
  const share = total && thresholds.support <= total ? ` (${percent(thresholds.support / total, 1)})` : "";
  byId("support-unit").textContent = data.by + share;
  drawNotice(shownRules);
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
  set(thresholds[name]);
  fillBox();
}

// Supports span orders of magnitude, so their stops are evenly spaced in the logarithm.
function supportStops() {
  const ratio = (patterns[0]?.support ?? data.minSupport) / data.minSupport;
  const stops = Array.from({ length: 201 }, (_, at) => Math.round(data.minSupport * ratio ** (at / 200)));
  return [...new Set([...stops, thresholds.support])].sort((a, b) => a - b);
}

function confidenceStops() {
  const percents = Array.from({ length: 101 }, (_, at) => at / 100);
  return [data.minConfidence, ...percents.filter((share) => share > data.minConfidence)];
}

// Rounding undoes the binary error of scaling by 100, so that 7 of 25 reaches 28%.
const asDecimal = (value) => Number(value.toPrecision(15));

drawSummary();
drawFindings();
drawFunnel();
drawJourneys();
addMap();
journeyIcicle?.draw();
drawSegments();
drawTrends();
byId("rule-kinds").addEventListener("change", drawAll);
addThreshold("support", supportStops(), { toBox: (count) => count, fromBox: Math.ceil });
addThreshold("confidence", confidenceStops(), {
  toBox: (share) => asDecimal(share * 100),
  fromBox: (percentage) => Math.min(1, asDecimal(percentage / 100)),
});
drawAll();

let drawnWidth = document.body.clientWidth;
new ResizeObserver(() => {
  if (document.body.clientWidth === drawnWidth) return;
  drawnWidth = document.body.clientWidth;
  journeyIcicle?.draw();
  drawPictures();
}).observe(document.body);
