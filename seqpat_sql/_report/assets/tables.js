// The tables of rules and patterns: sorting, searching, paging and example places.

const PAGE_ROWS = 10;

// Any arrow matches any other, so that "home > cart" finds "home → cart".
const searchable = (text) => text.toLowerCase().replace(/\s*(?:[-=]?>|[→⇒])\s*/g, ">");
const searchableTexts = texts.map(searchable);
const searchText = (pattern) =>
  (pattern.searchText ??= pattern.items.map((item) => searchableTexts[item]).join(">"));

function measure(text, share) {
  const bar = element("span", "meter");
  bar.style.setProperty("--share", `${Math.max(share, 0) * 100}%`);
  return element("span", "measure", bar, element("span", "", text));
}

// Fills a section's table that neither sorts nor turns pages. A row of one cell is a heading.
function fillList(id, rows) {
  const made = rows.map((cells) => {
    const row = element("tr", cells.length > 1 ? "row" : "group", ...cells.map((cell) => element("td", "", cell)));
    if (cells.length === 1) row.cells[0].colSpan = 4;
    return row;
  });
  byId(id).querySelector("tbody").append(...made);
  byId(id).hidden = byId(id).querySelector("table").hidden = !rows.length;
}

function placesRow(pattern, span) {
  const lines = pattern.places.map(([key, position, before, after]) => {
    return element(
      "li",
      "",
      element("span", "where", element("bdi", "", texts[key]), `, position ${number(position)}`),
      element(
        "span",
        "",
        element("bdi", "quiet", before.length ? `${spelled(before)} → ` : ""),
        chain(pattern.items, { whole: true }),
        element("bdi", "quiet", after.length ? ` → ${spelled(after)}` : ""),
      ),
    );
  });
  const count = element("p", "quiet", `${lines.length} of ${counted(pattern.occurrences, "place")} · `);
  count.append(button("crumb", () => patternIcicle.reveal(pattern), "Show in the tree"));
  const cell = element("td", "", element("ul", "", ...lines), count);
  cell.colSpan = span;
  return element("tr", "places", cell);
}

function exampleButton(pattern, row) {
  if (!pattern.places.length) return "–";
  const [key, position] = pattern.places[0];
  const toggle = () => {
    const wasOpen = opener.getAttribute("aria-expanded") === "true";
    opener.setAttribute("aria-expanded", !wasOpen);
    if (wasOpen) row.nextSibling.remove();
    else row.after(placesRow(pattern, row.cells.length));
  };
  const label = element("bdi", "", fitted(texts[key], 90));
  const opener = button("example", toggle, label, ` at ${number(position)}`);
  opener.setAttribute("aria-expanded", false);
  return opener;
}

class Table {
  // The first column holds the items. Each other has a `value` to sort by and a `cell` to show.
  constructor(id, noun, columns, sortedBy, completeFrom) {
    Object.assign(this, { section: byId(id), noun, columns, completeFrom });
    this.sort = { column: columns.find((column) => column.name === sortedBy), sign: -1 };
    this.search = this.section.querySelector("input[type=search]");
    this.search.addEventListener("input", () => this.show(this.rows));
    this.headers = columns.map((column) =>
      element("th", "", button("", () => this.sortBy(column), column.name)),
    );
    this.section.querySelector("thead").append(element("tr", "", ...this.headers, element("th", "", "Examples")));
  }

  sortBy(column) {
    const firstSign = column === this.columns[0] ? 1 : -1;
    this.sort = { column, sign: column === this.sort.column ? -this.sort.sign : firstSign };
    this.show(this.rows);
  }

  show(rows) {
    this.rows = rows;
    const wanted = searchable(this.search.value.trim());
    const { column, sign } = this.sort;
    const compare = column.compare ?? ((a, b) => column.value(a) - column.value(b));
    // The sort is stable, so ties stay by support, then shortest first.
    this.matches = rows
      .filter((row) => !wanted || searchText(row.pattern ?? row).includes(wanted))
      .sort((a, b) => sign * compare(a, b));
    this.headers.forEach((header, at) => {
      const order = sign > 0 ? "ascending" : "descending";
      header.setAttribute("aria-sort", this.columns[at] === column ? order : "none");
    });
    this.turnTo(0);
  }

  turnTo(start) {
    const { length } = this.matches;
    const end = Math.min(start + PAGE_ROWS, length);
    const rows = this.matches.slice(start, end).map((row) => this.rowElement(row));
    this.section.querySelector("tbody").replaceChildren(...rows);
    const range = length
      ? `${rowRange(start + 1, end)} of ${counted(length, this.noun)}`
      : `No ${this.noun} ${this.rows.length ? "matches the search" : "reaches the thresholds"}`;
    const isCut = thresholds.support < this.completeFrom;
    fillPager(
      this.section.querySelector(".pager"),
      isCut ? `${range}. Only the top rows are held below a support of ${number(this.completeFrom)}.` : range,
      start > 0 ? () => this.turnTo(start - PAGE_ROWS) : null,
      end < length ? () => this.turnTo(end) : null,
    );
  }

  rowElement(row) {
    const made = element("tr", "row");
    for (const column of this.columns) {
      made.append(element("td", "", column.cell?.(row) ?? number(column.value(row))));
    }
    made.append(element("td", "", exampleButton(row.pattern ?? row, made)));
    return made;
  }
}

const twoDecimals = new Intl.NumberFormat("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const alphabet = new Intl.Collator("en", { numeric: true });

function compareItems(first, second) {
  const at = first.findIndex((item, index) => item !== second[index]);
  if (at < 0 || at >= second.length) return first.length - second.length;
  return alphabet.compare(texts[first[at]], texts[second[at]]);
}

const ruleTable = new Table(
  "rules",
  "rule",
  [
    {
      name: "Rule",
      compare: (a, b) => compareItems(a.pattern.items, b.pattern.items) || a.cut - b.cut,
      cell: (rule) => chain(rule.pattern.items, { cut: rule.cut }),
    },
    {
      name: "Confidence",
      value: (rule) => rule.confidence,
      cell: (rule) => measure(percent(rule.confidence, 1), rule.confidence),
    },
    { name: "Support", value: (rule) => rule.support },
    { name: "Lift", value: (rule) => rule.lift, cell: (rule) => twoDecimals.format(rule.lift) },
    ...(data.by === "sequences" ? [{ name: "Each time", value: (rule) => rule.eachTime, cell: (rule) => percent(rule.eachTime, 1) }] : []),
  ],
  "Support",
  data.rulesCompleteFrom,
);

const [supportName, otherCount] =
  data.by === "sequences" ? ["Sequences", "Occurrences"] : ["Occurrences", "Sequences"];

const patternTable = new Table(
  "patterns",
  "pattern",
  [
    { name: "Pattern", compare: (a, b) => compareItems(a.items, b.items), cell: (row) => chain(row.items) },
    {
      name: supportName,
      value: (row) => row.support,
      cell: (row) => measure(number(row.support), row.support / patterns[0].support),
    },
    { name: otherCount, value: (row) => row[otherCount.toLowerCase()] },
    { name: "Length", value: (row) => row.items.length },
  ],
  supportName,
  data.patternsCompleteFrom,
);
