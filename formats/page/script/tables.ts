// Tables whose rows are places, such as rearrangements and genes. A click on a row shows it in the figure.

import { button, byId, make } from "./dom";
import type { Explorer } from "./explorer";
import { FEATURE_MARGIN, showingFeature, windowOpposite } from "./follow";
import { counted, withCommas } from "./format";
import { lengthOf } from "./layout";
import type { Row, Table } from "./model";
import { around, queryLayout, type View } from "./view";

const PAGE_ROWS = 12;
const naturalOrder = new Intl.Collator("en", { numeric: true });

function showingRow({ model, view }: Explorer, row: Row): Partial<View> | null {
  const layout = queryLayout(model, view);
  // An insertion or a deletion is a point in one genome, and needs as wide a window there as in the other.
  const margin = Math.max(
    FEATURE_MARGIN,
    ...[row.target, row.query].map((place) => (place ? lengthOf(place) / 2 : 0)),
  );
  const query = row.query && around(layout.onAxis(row.query), layout, margin);
  if (!row.target)
    return (
      query && { query, target: windowOpposite(model, { ...view, query }, "query") ?? model.target.whole }
    );
  const marked = model.target.onAxis(row.target);
  return query
    ? { target: around(marked, model.target, margin), query, marked }
    : showingFeature(model, view, marked);
}

class PlaceTable {
  private rows: Row[];
  private first = 0;
  private sorting = { column: -1, sign: 1 };
  private readonly filter = make("input");
  private readonly body = make("tbody");
  private readonly count = make("span");
  private readonly back = button("Previous", () => {
    this.showFrom(this.first - PAGE_ROWS);
  });
  private readonly forward = button("Next", () => {
    this.showFrom(this.first + PAGE_ROWS);
  });
  private readonly titles: HTMLTableCellElement[];

  constructor(
    private readonly explorer: Explorer,
    private readonly table: Table,
  ) {
    this.rows = table.rows;
    this.titles = table.columns.map((title, column) => {
      const cell = make(
        "th",
        button(title, () => {
          this.sortBy(column);
        }),
      );
      cell.scope = "col";
      cell.classList.toggle(
        "number",
        table.rows.some((row) => typeof row.cells[column] === "number"),
      );
      return cell;
    });
    this.filter.type = "search";
    this.filter.addEventListener("input", () => {
      this.choose();
    });
    this.count.setAttribute("role", "status");
    const bar = make(
      "div",
      make("label", "Only rows with ", this.filter),
      this.back,
      this.forward,
      this.count,
    );
    bar.className = "bar";
    const scroller = make("div", make("table", make("thead", make("tr", ...this.titles)), this.body));
    scroller.className = "tables";
    byId(table.id, HTMLElement).append(bar, scroller);
    this.showFrom(0);
  }

  private sortBy(column: number): void {
    const sign = this.sorting.column === column ? -this.sorting.sign : 1;
    this.sorting = { column, sign };
    for (const title of this.titles) title.removeAttribute("aria-sort");
    this.titles[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    this.choose();
  }

  private choose(): void {
    const words = this.filter.value.toLowerCase().split(/\s+/);
    const { column, sign } = this.sorting;
    this.rows = this.table.rows.filter((row) => {
      const text = row.cells.join(" ").toLowerCase();
      return words.every((word) => text.includes(word));
    });
    const compare = (a: string | number, b: string | number) =>
      typeof a === "number" && typeof b === "number" ? a - b : naturalOrder.compare(String(a), String(b));
    if (column >= 0) this.rows.sort((a, b) => sign * compare(a.cells[column], b.cells[column]));
    this.showFrom(0);
  }

  private showFrom(first: number): void {
    const shown = this.rows.slice((this.first = first), first + PAGE_ROWS);
    this.body.replaceChildren(...shown.map((row) => this.rowElement(row)));
    this.back.disabled = first === 0;
    this.forward.disabled = first + PAGE_ROWS >= this.rows.length;
    const range =
      shown.length < this.rows.length
        ? `${withCommas(first + 1)}–${withCommas(first + shown.length)} of `
        : "";
    this.count.textContent = range + counted(this.rows.length, "row");
  }

  private rowElement(row: Row): HTMLTableRowElement {
    const cells = row.cells.map((value) => {
      const cell = make("td", typeof value === "number" ? withCommas(value) : value);
      cell.classList.toggle("number", typeof value === "number");
      return cell;
    });
    const element = make("tr", ...cells);
    if (!row.target && !row.query) return element;
    // The button is for the keyboard. Its click reaches the row.
    cells[0].replaceChildren(make("button", ...cells[0].childNodes));
    element.className = "place";
    element.addEventListener("click", () => {
      this.explorer.change({ ...showingRow(this.explorer, row), selected: null }, "jump");
      byId("explorer", HTMLElement).scrollIntoView();
      this.explorer.frame.focus({ preventScroll: true });
    });
    return element;
  }
}

export function addTables(explorer: Explorer): void {
  for (const table of explorer.model.tables) new PlaceTable(explorer, table);
}
