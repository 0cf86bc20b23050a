// Numbers, names and places as text, and back.

import type { Layout, Place, Span } from "./layout";

const grouped = new Intl.NumberFormat("en-US", { maximumFractionDigits: 6 });

export function withCommas(value: number): string {
  return grouped.format(value);
}

export function counted(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** The label of a tick, in the largest unit that suits ticks `step` apart. */
export function tickLabel(position: number, step: number, largest: number): string {
  if (largest >= 1e6 && step >= 1e3) return `${withCommas(position / 1e6)} Mb`;
  if (largest >= 1e3 && step >= 100) return `${withCommas(position / 1e3)} kb`;
  return withCommas(position);
}

export function roundedBases(bases: number): string {
  const [unit, size] = bases >= 1e9 ? ["Gb", 1e9] : bases >= 1e6 ? ["Mb", 1e6] : ["kb", 1e3];
  return bases < 1e4
    ? counted(Math.round(bases), "base")
    : `${Number((bases / size).toPrecision(3))} ${unit}`;
}

/** Names often differ only at their ends, so it is the middle that is left out. */
export function shortened(name: string, length: number): string {
  const letters = Array.from(name);
  if (letters.length <= length) return name;
  const head = Math.min(Math.floor(0.65 * length), length - 2);
  return `${letters.slice(0, head).join("")}…${letters.slice(head + 1 - length).join("")}`;
}

/** Counted from 1 with the end included, as genome browsers show it. */
export function placeText(place: Place, layout: Layout): string {
  return `${layout.names[place.record]}:${withCommas(place.begin + 1)}-${withCommas(place.end)}`;
}

export function windowText(window: Span, layout: Layout): string {
  const place = layout.placeOf(window);
  if (place) return placeText(place, layout);
  const records = layout.rankAt(window.end - 0.5) - layout.rankAt(window.begin + 0.5) + 1;
  return `${counted(Math.min(records, layout.names.length), "sequence")}, ${roundedBases(window.end - window.begin)}`;
}

/** Takes commas, and k, M or G with or without a b. It gives NaN for anything else. */
export function parseBases(text: string): number {
  const match = /^(\d+\.?\d*|\.\d+)([kmg]?)(bp?)?$/i.exec(text.replace(/[,\s]/g, ""));
  return match ? Math.round(Number(match[1]) * 1000 ** " kmg".indexOf(match[2].toLowerCase() || " ")) : NaN;
}
