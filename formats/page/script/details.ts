// What the page says of one alignment.

import { BEST, REVERSE } from "./alignments";
import { make } from "./dom";
import { placeText, withCommas } from "./format";
import type { Model } from "./model";

/** alnreport stores no smaller E-value. */
const LOWEST_LOG_EVALUE = -200;

function evalueText(logarithm: number): string {
  if (Number.isNaN(logarithm)) return "unknown";
  if (logarithm <= LOWEST_LOG_EVALUE) return `under 1e${LOWEST_LOG_EVALUE}`;
  const value = 10 ** logarithm;
  return logarithm < -3 ? value.toExponential(1) : withCommas(Number(value.toPrecision(2)));
}

export function describe({ alignments, target, queryAsGiven: query }: Model, index: number): HTMLElement {
  const flags = alignments.flags[index];
  const identity = alignments.identity[index];
  // An alignment with one mismatch should not read as 100%.
  const digits = identity > 99.9 ? 1000 : 10;
  const facts = [
    ["Target", placeText(alignments.inTarget(index, target), target)],
    ["Query", placeText(alignments.inQuery(index, query), query)],
    ["Strand", flags & REVERSE ? "minus" : "plus"],
    ["Aligned bases", withCommas(alignments.pairs[index])],
    ["Identity", Number.isNaN(identity) ? "unknown" : `${Math.round(identity * digits) / digits}%`],
    ["Score", withCommas(alignments.score[index]) + (flags & BEST ? "" : ", under a stronger alignment")],
    ["E-value", evalueText(alignments.logEvalue[index])],
  ];
  return make("dl", ...facts.map(([name, value]) => make("div", make("dt", name), make("dd", value))));
}
