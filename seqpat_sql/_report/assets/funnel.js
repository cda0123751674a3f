// The funnel that was asked for: its steps, its conversion over time and by segment, and its drivers.

const funnel = data.funnel;
const conversionPoints = (funnel?.periods ?? []).map(([day, sequences, support]) => ({ day, sequences, support }));
const funnelEnds = () => chain([funnel.steps[0][0], funnel.steps.at(-1)[0]], { joint: " … " });

function drawFunnel() {
  byId("funnels").hidden = !funnel;
  if (!funnel) return;
  const entered = funnel.steps[0][1];
  fillList("funnel", funnel.steps.map(([item, sequences, median], at) => [
    chip(item, 170),
    measure(number(sequences), sequences / (entered || 1)),
    at && funnel.steps[at - 1][1] ? percent(sequences / funnel.steps[at - 1][1]) : "–",
    at && median !== null ? duration(median) : "–",
  ]));
  byId("funnel-cover").textContent = funnel.within ? `Each comes within ${funnel.within} of step 1.` : "";

  byId("conversion").hidden = conversionPoints.length < 2;
  if (conversionPoints.length > 1) {
    const days = steadyPoints(conversionPoints).map((point) => periodName(point.day));
    const axis = element("p", "axis quiet", element("span", "", days[0]), element("span", "", days.at(-1)));
    byId("conversion").append(shareLine(conversionPoints, funnel.openFrom, funnelEnds), axis);
    byId("conversion-cover").textContent = lineNotes(conversionPoints, funnel.openFrom);
  }

  const segments = funnel.segments.length > 1 ? funnel.segments : [];
  fillList("funnel-segments", segments.map(([segment, sequences, converted]) =>
    [element("bdi", "", fitted(segmentName(texts[segment]), 170)), shareCell(converted / sequences), number(converted), number(sequences)]));
  byId("funnel-segments").querySelector("th").textContent = segmentColumn;
  const cut = funnel.segmentCount > segments.length ? `These are the ${segments.length} largest of ${number(funnel.segmentCount)}. ` : "";
  byId("funnel-segments-cover").textContent = cut + countedBefore(funnel.openFrom);

  fillList("drivers", funnel.drivers.map(([item, sequences, share, otherShare, z]) => [
    element("span", "", chip(item, 150), element("span", "quiet", ` in ${number(sequences)}`)),
    shareCell(share),
    percent(otherShare, 1),
    signed(z),
  ]));
  byId("drivers").hidden = false;
  byId("drivers-cover").textContent = `${countedBefore(funnel.openFrom)} ${funnel.drivers.length ? "" : "No item clearly does."}`;
}
