// Colours that readers with any common colour blindness can tell apart.

import { type Alignments, BEST } from "./alignments";
import type { View } from "./view";

export const INK = "#222222";
export const AXIS = "#555555";
export const GRID = "#dddddd";
export const MARK = "#f0e442";

export interface Swatch {
  label: string;
  colour: string;
}

const STRANDS: Swatch[] = [
  { label: "same direction", colour: "#0060a8" },
  { label: "inverted", colour: "#d55e00" },
];
// Each is darker than the last, so their order shows without any hue.
const RAMP = ["#dcb300", "#5cb85c", "#21918c", "#3b528b", "#2d0040"];
const UNKNOWN: Swatch = { label: "unknown", colour: "#999999" };

/** Classes of identity, and the floor of the percent-identity plot, that suit how alike the genomes are. */
export class IdentityScale {
  readonly cuts: number[];
  readonly floor: number;
  readonly anyKnown: boolean;
  private readonly anyUnknown: boolean;

  constructor({ count, identity, pairs, flags }: Alignments) {
    let sum = 0;
    let compared = 0;
    for (let i = 0; i < count; i++) {
      if (Number.isNaN(identity[i]) || !(flags[i] & BEST)) continue;
      sum += identity[i] * pairs[i];
      compared += pairs[i];
    }
    const mean = sum / compared;
    this.cuts =
      mean > 98
        ? [95, 98, 99, 99.9]
        : mean > 92
          ? [85, 90, 95, 98]
          : mean > 80
            ? [80, 85, 90, 95]
            : [65, 70, 80, 90];
    this.floor = mean > 98 ? 90 : mean > 92 ? 70 : 50;
    this.anyKnown = compared > 0;
    this.anyUnknown = identity.some(Number.isNaN);
  }

  classOf(identity: number): number {
    const cuts = this.cuts;
    if (Number.isNaN(identity)) return RAMP.length;
    return identity < cuts[1]
      ? identity < cuts[0]
        ? 0
        : 1
      : identity < cuts[2]
        ? 2
        : identity < cuts[3]
          ? 3
          : 4;
  }

  swatches(): Swatch[] {
    const cuts = this.cuts;
    const known = RAMP.map((colour, i) => ({
      label: i === 0 ? `under ${cuts[0]}%` : `${cuts[i - 1]}–${i < cuts.length ? cuts[i] : 100}%`,
      colour,
    }));
    return this.anyUnknown ? [...known, UNKNOWN] : known;
  }
}

export function paletteFor(view: View, scale: IdentityScale): Swatch[] {
  return view.colour === "strand" ? STRANDS : scale.swatches();
}
