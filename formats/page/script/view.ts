// What the reader has chosen to see.

import { type Layout, lengthOf, type Span } from "./layout";
import type { Model } from "./model";

export const PANELS = ["dots", "identity", "ribbons"] as const;
export type Panel = (typeof PANELS)[number];

export interface View {
  /** The windows on the two axes. */
  target: Span;
  query: Span;
  arranged: boolean;
  colour: "strand" | "identity";
  minLength: number;
  minIdentity: number;
  bestOnly: boolean;
  hidden: Panel[];
  /** The index of an alignment. */
  selected: number | null;
  /** A stretch of the target's axis to point out, such as the gene that was searched for. */
  marked: Span | null;
}

/** Asks for a change of view. After a jump, the browser's Back button returns to the view before it. */
export type ChangeView = (change: Partial<View>, kind?: "jump") => void;

const SHORTEST_WINDOW = 20;

export function queryLayout(model: Model, view: Pick<View, "arranged">): Layout {
  return view.arranged ? model.queryArranged : model.queryAsGiven;
}

export function firstView(model: Model): View {
  return {
    target: model.target.whole,
    query: model.queryAsGiven.whole,
    arranged: model.startsArranged,
    colour: "strand",
    minLength: 0,
    minIdentity: 0,
    bestOnly: false,
    hidden: [],
    selected: null,
    marked: null,
  };
}

/** The nearest window that lies within the whole, with the same length if it can have that. */
export function confined(window: Span, whole: Span): Span {
  const length = Math.min(Math.max(lengthOf(window), SHORTEST_WINDOW), lengthOf(whole));
  const wanted = (window.begin + window.end - length) / 2;
  const begin = Math.min(Math.max(wanted, whole.begin), whole.end - length);
  return { begin, end: begin + length };
}

/** Magnified about a point that lies the given share of the way along. */
export function zoomed(window: Span, factor: number, share = 0.5): Span {
  const length = Math.max(lengthOf(window) / factor, SHORTEST_WINDOW);
  const begin = window.begin + share * (lengthOf(window) - length);
  return { begin, end: begin + length };
}

export function zoomedView(view: View, factor: number): Partial<View> {
  return { target: zoomed(view.target, factor), query: zoomed(view.query, factor) };
}

/** Moved by a share of its length. */
export function panned(window: Span, share: number): Span {
  return { begin: window.begin + share * lengthOf(window), end: window.end + share * lengthOf(window) };
}

/** A window on a feature and its surroundings, which stays within the feature's record. */
export function around(feature: Span, layout: Layout, leastMargin: number): Span {
  const margin = Math.round(Math.max(lengthOf(feature) / 2, leastMargin));
  const band = layout.band(layout.order[layout.rankAt((feature.begin + feature.end) / 2)]);
  return {
    begin: Math.min(feature.begin, Math.max(band.begin, feature.begin - margin)),
    end: Math.max(feature.end, Math.min(band.end, feature.end + margin)),
  };
}
