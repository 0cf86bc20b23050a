// Finds a place or a gene from what the reader typed.

import { parseBases } from "./format";
import type { Layout, Place } from "./layout";
import type { Gene } from "./model";

/** The same name, or else one that differs only in case. */
function findName(name: string, names: string[]): number {
  const exact = names.indexOf(name);
  const lower = name.toLowerCase();
  return exact >= 0 ? exact : names.findIndex((other) => other.toLowerCase() === lower);
}

/** NAME, NAME:POSITION or NAME:START-END, counted from 1. A genome of one record needs no name. */
export function findPlace(text: string, layout: Layout): Place | null {
  const whole = findName(text, layout.names);
  if (whole >= 0) return { record: whole, begin: 0, end: layout.lengths[whole] };
  const colon = text.lastIndexOf(":");
  const record = colon < 0 && layout.names.length === 1 ? 0 : findName(text.slice(0, colon), layout.names);
  const ends = text
    .slice(colon + 1)
    .split(/[-–]|\.\./)
    .map(parseBases);
  if (record < 0 || ends.length > 2) return null;
  const begin = Math.max(ends[0] - 1, 0);
  const end = Math.min(ends[ends.length - 1], layout.lengths[record]);
  return begin < end ? { record, begin, end } : null;
}

/** All the transcripts of that name, which may leave out a version such as ".2". */
export function findGenes(text: string, genes: Gene[]): Gene[] {
  const lower = text.toLowerCase();
  const exact = genes.filter((gene) => gene.keys.includes(lower));
  const hasVersion = (key: string) => key.startsWith(`${lower}.`);
  return exact.length > 0 ? exact : genes.filter((gene) => gene.keys.some(hasVersion));
}

/** Up to `limit` different names that hold the text, those that start with it first. */
export function suggestions(text: string, names: string[], limit: number): string[] {
  const lower = text.toLowerCase();
  const starting = new Set<string>();
  const holding = new Set<string>();
  for (const name of names) {
    const at = name.toLowerCase().indexOf(lower);
    if (at === 0 && starting.add(name).size === limit) break;
    if (at > 0 && holding.size < limit) holding.add(name);
  }
  return [...starting, ...holding].slice(0, limit);
}
