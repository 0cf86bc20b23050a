// The ribbon view: the two windows as bars, and a ribbon between each pair of stretches that align.

import type { Alignments } from "./alignments";
import type { Swatch } from "./palette";
import type { Strokes } from "./strokes";
import type { Box, Group } from "./svg";

export const MAX_RIBBONS = 500;
/** A ribbon goes on over a gap of up to this many pixels in either genome. */
const BRIDGED_PIXELS = 3;

/** Joins the strokes of the dot plot into ribbons. It keeps its arrays from one drawing to the next. */
export class Ribbons {
  count = 0;
  private readonly first: Uint32Array;
  private readonly last: Uint32Array;
  private readonly heaviest: Uint32Array;
  private readonly weight: Float32Array;
  /** One more than the ribbon that each alignment ends in, or 0. */
  private readonly ofAlignment: Uint32Array;

  constructor(
    private readonly alignments: Alignments,
    private readonly strokes: Strokes,
  ) {
    const capacity = strokes.alignment.length;
    this.first = new Uint32Array(capacity);
    this.last = new Uint32Array(capacity);
    this.heaviest = new Uint32Array(capacity);
    this.weight = new Float32Array(capacity);
    this.ofAlignment = new Uint32Array(alignments.count);
  }

  join(width: number): void {
    const { ends, alignment, weight, count } = this.strokes;
    const { follows } = this.alignments;
    const { ofAlignment } = this;
    const bridged = BRIDGED_PIXELS / width;
    ofAlignment.fill(0);
    this.count = 0;
    for (let stroke = 0, next = 0; stroke < count; stroke++) {
      // An alignment that is not shown hands on the ribbon of the one that it follows.
      for (; next <= alignment[stroke]; next++) ofAlignment[next] = ofAlignment[next - follows[next]];
      let ribbon = ofAlignment[alignment[stroke]] - 1;
      const before = ribbon < 0 ? 0 : 4 * this.last[ribbon];
      if (
        ribbon < 0 ||
        Math.abs(ends[4 * stroke] - ends[before + 2]) > bridged ||
        Math.abs(ends[4 * stroke + 1] - ends[before + 3]) > bridged
      ) {
        ribbon = this.count++;
        this.first[ribbon] = this.heaviest[ribbon] = stroke;
        this.weight[ribbon] = 0;
      }
      if (weight[stroke] > weight[this.heaviest[ribbon]]) this.heaviest[ribbon] = stroke;
      this.last[ribbon] = stroke;
      this.weight[ribbon] += weight[stroke];
      ofAlignment[alignment[stroke]] = ribbon + 1;
    }
  }

  /** Those with most aligned bases, the heaviest first, so that thin ones are drawn on top. */
  private chosen(): number[] {
    const heavierFirst = (a: number, b: number) => this.weight[b] - this.weight[a] || a - b;
    let kept: number[] = [];
    let least = -1;
    for (let ribbon = 0; ribbon < this.count; ribbon++) {
      if (this.weight[ribbon] <= least || kept.push(ribbon) < 4 * MAX_RIBBONS) continue;
      kept = kept.sort(heavierFirst).slice(0, MAX_RIBBONS);
      least = this.weight[kept[MAX_RIBBONS - 1]];
    }
    return kept.sort(heavierFirst).slice(0, MAX_RIBBONS);
  }

  /** Each ribbon's `data-alignment` is the longest alignment in it. */
  draw(group: Group, box: Box, palette: Swatch[]): void {
    const { ends, colour, alignment } = this.strokes;
    const [top, middle, bottom] = [box.top, box.top + box.height / 2, box.top + box.height];
    for (const ribbon of this.chosen()) {
      const [from, to] = [4 * this.first[ribbon], 4 * this.last[ribbon]];
      const pixels = (ends[to + 2] - ends[from]) * box.width;
      // The thinnest are widened to half a pixel, and made fainter to make up for that.
      const padding = Math.max(0, 0.5 - pixels) / 2;
      const turn = ends[to + 3] < ends[from + 1] ? -1 : 1;
      const x = (end: number, side: number) => (box.left + ends[end] * box.width + side * padding).toFixed(2);
      const [t0, t1, q0, q1] = [x(from, -1), x(to + 2, 1), x(from + 1, -turn), x(to + 3, turn)];
      const down = `C${t1} ${middle} ${q1} ${middle} ${q1} ${bottom}`;
      const up = `C${q0} ${middle} ${t0} ${middle} ${t0} ${top}`;
      group
        .append("path")
        .attr("class", "ribbon")
        .attr("d", `M${t0} ${top}H${t1}${down}H${q0}${up}z`)
        .attr("fill", palette[colour[this.heaviest[ribbon]]].colour)
        .attr("fill-opacity", padding > 0 && this.count > 50 ? 0.2 : 0.55)
        .attr("data-alignment", alignment[this.heaviest[ribbon]]);
    }
  }
}
