// Given a window on one genome, finds the window on the other that it aligns to.

import { BEST, REVERSE } from "./alignments";
import { lengthOf, type Span } from "./layout";
import type { Model } from "./model";
import { around, queryLayout, type View } from "./view";

interface Part extends Span {
  pairs: number;
}

/** A feature is shown with at least this many bases on each side. */
export const FEATURE_MARGIN = 1000;

/** The parts of the other genome that the window's alignments lead to. */
function partsOpposite(model: Model, view: View, side: "target" | "query", bestOnly: boolean): Part[] {
  const { count, flags, firstPiece, queryRecord, pieces } = model.alignments;
  const { offsets, lengths, turned } = queryLayout(model, view);
  const window = view[side];
  const parts: Part[] = [];
  for (let i = 0; i < count; i++) {
    if (bestOnly && !(flags[i] & BEST)) continue;
    const record = queryRecord[i];
    const reachBegin = side === "target" ? model.alignments.begin[i] : offsets[record];
    const reachEnd = side === "target" ? model.alignments.end[i] : offsets[record] + lengths[record];
    if (reachEnd <= window.begin || reachBegin >= window.end) continue;
    const falls = ((flags[i] & REVERSE) ^ turned[record]) === 1;
    const onAxis = (query: number) => offsets[record] + (falls ? lengths[record] - query : query);
    let part: Part | null = null;
    for (let piece = firstPiece[i]; piece < firstPiece[i + 1]; piece++) {
      const [t0, t1] = [pieces.targetBegin[piece], pieces.targetEnd[piece]];
      const [q0, q1] = [onAxis(pieces.queryBegin[piece]), onAxis(pieces.queryEnd[piece])];
      const [from, to, otherFrom, otherTo] = side === "target" ? [t0, t1, q0, q1] : [q0, q1, t0, t1];
      if (Math.max(from, to) <= window.begin || Math.min(from, to) >= window.end) continue;
      const shareAt = (position: number) => Math.min(1, Math.max(0, (position - from) / (to - from)));
      const [a, b] = [shareAt(window.begin), shareAt(window.end)];
      const ends = [a, b].map((share) => otherFrom + share * (otherTo - otherFrom));
      if (!part) parts.push((part = { begin: Infinity, end: -Infinity, pairs: 0 }));
      part.begin = Math.min(part.begin, ...ends);
      part.end = Math.max(part.end, ...ends);
      part.pairs += pieces.pairs[piece] * Math.abs(b - a);
    }
  }
  return parts;
}

/** The run of neighbouring parts, no wider than `width`, that has most pairs. The parts are in order. */
function densest(parts: Part[], width: number): Part[] {
  let best = { first: 0, last: 0, pairs: 0 };
  for (let first = 0, last = 0, pairs = 0; last < parts.length; last++) {
    pairs += parts[last].pairs;
    while (first < last && parts[last].end - parts[first].begin > width) pairs -= parts[first++].pairs;
    if (pairs > best.pairs) best = { first, last, pairs };
  }
  return parts.slice(best.first, best.last + 1);
}

/**
 * It is the main place that the window leads to. If no place has most of the aligned bases, as for a
 * chromosome that is made of several of the other genome's, it spans them all. Null if nothing aligns.
 */
export function windowOpposite(model: Model, view: View, side: "target" | "query"): Span | null {
  let parts = partsOpposite(model, view, side, true);
  if (parts.length === 0) parts = partsOpposite(model, view, side, false);
  if (parts.length === 0) return null;
  parts.sort((a, b) => a.begin - b.begin);
  const pairsOf = (some: Part[]) => some.reduce((sum, part) => sum + part.pairs, 0);
  const length = lengthOf(view[side]);
  let main = densest(parts, 2 * length);
  if (pairsOf(main) < 0.6 * pairsOf(parts)) main = parts;
  // A stray alignment at either end should not widen the window by much.
  const stray = 0.002 * pairsOf(main);
  let [first, last] = [0, main.length];
  for (let left = stray; (left -= main[first].pairs) > 0;) first++;
  for (let left = stray; (left -= main[last - 1].pairs) > 0;) last--;
  const begin = main[first].begin;
  const end = main.slice(first, last).reduce((most, part) => Math.max(most, part.end), begin);
  // The margin makes the two windows about as long, but does not reach into other records.
  const layout = side === "target" ? queryLayout(model, view) : model.target;
  const margin = Math.max(0, length - (end - begin)) / 2;
  const bandAt = (position: number) => layout.band(layout.order[layout.rankAt(position)]);
  return {
    begin: Math.round(Math.max(begin - margin, bandAt(begin).begin)),
    end: Math.round(Math.min(end + margin, bandAt(end - 0.5).end)),
  };
}

/** A window on the target, with the query's following it. */
export function showingTarget(model: Model, view: View, target: Span): Partial<View> {
  const query = windowOpposite(model, { ...view, target }, "target");
  return { target, query: query ?? queryLayout(model, view).whole };
}

export function showingFeature(model: Model, view: View, feature: Span): Partial<View> {
  return { ...showingTarget(model, view, around(feature, model.target, FEATURE_MARGIN)), marked: feature };
}

export function showingAlignment(model: Model, view: View, index: number): Partial<View> {
  const query = queryLayout(model, view);
  return {
    target: around(model.target.onAxis(model.alignments.inTarget(index, model.target)), model.target, 0),
    query: around(query.onAxis(model.alignments.inQuery(index, query)), query, 0),
    selected: index,
  };
}
