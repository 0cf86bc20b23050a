// The two boxes that show where the view is, and take a place or a gene to go to.

import { byId, make } from "./dom";
import type { Explorer } from "./explorer";
import { FEATURE_MARGIN, showingFeature, showingTarget, windowOpposite } from "./follow";
import { withCommas, windowText } from "./format";
import { type Layout, lengthOf, type Span } from "./layout";
import { findGenes, findPlace, suggestions } from "./search";
import { around, queryLayout, type View } from "./view";

const MAX_SUGGESTIONS = 12;

function isWhole(window: Span, layout: Layout): boolean {
  return lengthOf(window) >= lengthOf(layout.whole) - 0.5;
}

function goInTarget(text: string, { model, view }: Explorer): Partial<View> | null {
  if (text === "") return { target: model.target.whole, query: model.queryAsGiven.whole, marked: null };
  const place = findPlace(text, model.target);
  if (place) {
    const span = model.target.onAxis(place);
    if (lengthOf(span) === 1) return showingFeature(model, view, span);
    return { ...showingTarget(model, view, span), marked: null };
  }
  // Several places may have genes of one name. Asking again goes to the next.
  const genes = findGenes(text, model.genes);
  if (genes.length === 0) return null;
  const shown = genes.findIndex((gene) => gene.begin === view.marked?.begin && gene.end === view.marked.end);
  const { begin, end } = genes.find((gene) => shown >= 0 && gene.begin >= genes[shown].end) ?? genes[0];
  return showingFeature(model, view, { begin, end });
}

/** The target's window stays if the reader has chosen one, so that any two records can be compared. */
function goInQuery(text: string, { model, view }: Explorer): Partial<View> | null {
  const layout = queryLayout(model, view);
  if (text === "") return { query: layout.whole };
  const place = findPlace(text, layout);
  if (!place) return null;
  const span = layout.onAxis(place);
  const query = lengthOf(span) === 1 ? around(span, layout, FEATURE_MARGIN) : span;
  if (!isWhole(view.target, model.target)) return { query };
  return { query, target: windowOpposite(model, { ...view, query }, "query") ?? view.target };
}

function whyNotFound(text: string, layout: Layout, names: string[], what: string): string {
  const record = layout.names.indexOf(text.slice(0, Math.max(0, text.lastIndexOf(":"))));
  if (record >= 0)
    return `${layout.names[record]} has ${withCommas(layout.lengths[record])} bases. Give a position or START-END within it.`;
  const alike = suggestions(text.split(":")[0], names, 3);
  return `There is no ${what} called “${text}”.${alike.length > 0 ? ` Did you mean ${alike.join(", ")}?` : ""}`;
}

function addLocator(explorer: Explorer, side: "target" | "query"): void {
  const { model } = explorer;
  const input = byId(`${side}-place`, HTMLInputElement);
  const message = byId("message", HTMLElement);
  const layoutOf = (view: View) => (side === "target" ? model.target : queryLayout(model, view));
  const genes = side === "target" ? model.genes.map((gene) => gene.name) : [];
  const names = [...genes, ...layoutOf(explorer.view).names];
  const what = genes.length > 0 ? "sequence or gene" : "sequence";

  input.addEventListener("focus", () => {
    input.select();
  });
  input.addEventListener("input", () => {
    const options = input.value === "" ? [] : suggestions(input.value.trim(), names, MAX_SUGGESTIONS);
    input.list?.replaceChildren(...options.map((name) => make("option", name)));
  });
  input.form?.addEventListener("submit", (event) => {
    event.preventDefault();
    const text = input.value.trim();
    const change = (side === "target" ? goInTarget : goInQuery)(text, explorer);
    message.textContent = change
      ? ""
      : whyNotFound(text, layoutOf(explorer.view), names, `${what} in the ${side}`);
    input.setAttribute("aria-invalid", String(!change));
    if (change) explorer.change(change, "jump");
  });
  let shown = "";
  explorer.listen((view) => {
    const layout = layoutOf(view);
    const text = windowText(view[side], layout);
    // What the reader is typing is left alone until the view moves.
    if (text === shown) return;
    shown = text;
    input.value = layout.placeOf(view[side]) && !isWhole(view[side], layout) ? text : "";
    input.placeholder = `${genes.length > 0 ? "A gene, " : "A sequence, "}or name:start-end`;
    input.removeAttribute("aria-invalid");
    message.textContent = "";
  });
}

export function addLocators(explorer: Explorer): void {
  addLocator(explorer, "target");
  addLocator(explorer, "query");
}
