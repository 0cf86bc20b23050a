// The view as the part of the address after "#", so that a link shows the same to whoever opens it.

import type { Layout, Span } from "./layout";
import type { Model } from "./model";
import { findPlace } from "./search";
import { firstView, PANELS, queryLayout, type View } from "./view";

/** A window within one record is NAME:START-END. One over several is two positions on the axis, as A..B. */
function spanText(span: Span, layout: Layout): string {
  const place = layout.placeOf(span);
  if (place) return `${layout.names[place.record]}:${place.begin + 1}-${place.end}`;
  return `${Math.round(span.begin)}..${Math.round(span.end)}`;
}

function parseSpan(text: string | null, layout: Layout): Span | null {
  if (text === null) return null;
  const ends = /^(\d{1,15})\.\.(\d{1,15})$/.exec(text);
  if (ends) return { begin: Number(ends[1]), end: Number(ends[2]) };
  const place = findPlace(text, layout);
  return place && layout.onAxis(place);
}

function fields(view: View, model: Model): Record<string, string> {
  return {
    target: spanText(view.target, model.target),
    query: spanText(view.query, queryLayout(model, view)),
    arranged: view.arranged ? "yes" : "no",
    colour: view.colour,
    length: String(view.minLength),
    identity: String(view.minIdentity),
    best: view.bestOnly ? "yes" : "no",
    hide: view.hidden.join("."),
    alignment: view.selected === null ? "" : String(view.selected + 1),
    mark: view.marked ? spanText(view.marked, model.target) : "",
  };
}

/** It names only what differs from the first view. */
export function addressOf(view: View, model: Model): string {
  const usual = fields(firstView(model), model);
  const changed = Object.entries(fields(view, model)).filter(([name, value]) => value !== usual[name]);
  return `#${new URLSearchParams(changed).toString().replace(/%3A/g, ":")}`;
}

/** What it cannot make sense of stays as in the first view. */
export function viewAt(address: string, model: Model): View {
  const given = new URLSearchParams(address.slice(1));
  const first = firstView(model);
  const number = (name: string) => Math.max(Number(given.get(name)) || 0, 0);
  const arranged = given.has("arranged") ? given.get("arranged") === "yes" : first.arranged;
  const selected = Math.floor(number("alignment")) - 1;
  return {
    target: parseSpan(given.get("target"), model.target) ?? first.target,
    query: parseSpan(given.get("query"), queryLayout(model, { arranged })) ?? first.query,
    arranged,
    colour: given.get("colour") === "identity" ? "identity" : "strand",
    minLength: number("length"),
    minIdentity: number("identity"),
    bestOnly: given.get("best") === "yes",
    hidden: PANELS.filter((panel) => given.get("hide")?.split(".").includes(panel)),
    selected: selected >= 0 && selected < model.alignments.count ? selected : null,
    marked: parseSpan(given.get("mark"), model.target),
  };
}
