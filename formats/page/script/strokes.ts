// The lines of one panel. Their ends are shares of its width and height, counted from the lower left.

import { lengthOf, type Span } from "./layout";

/** Alignments to draw, most of which may be smaller than a pixel. The arrays are by alignment. */
export interface Dots {
  /** In the order of the target. */
  chosen: Uint32Array;
  begin: Float64Array;
  end: Float64Array;
  height: Float64Array;
  weight: Float32Array;
  colour: Uint8Array;
  /** The positions and the heights that the panel spans. */
  across: Span;
  up: Span;
  /** An alignment of more bases than this is no dot, nor is the selected one. `addLarger` adds their strokes. */
  smallest: number;
  selected: number;
  addLarger: (index: number) => void;
}

export class Strokes {
  count = 0;
  /** Four numbers for each stroke: x and y of its left end, then of its right. */
  readonly ends: Float32Array;
  readonly alignment: Uint32Array;
  /** The aligned pairs that it stands for, as a share of the bases across the panel. */
  readonly weight: Float32Array;
  /** A place in the palette. */
  readonly colour: Uint8Array;

  constructor(capacity: number) {
    this.ends = new Float32Array(4 * capacity);
    this.alignment = new Uint32Array(capacity);
    this.weight = new Float32Array(capacity);
    this.colour = new Uint8Array(capacity);
  }

  /**
   * Starts afresh with these alignments, in a panel of this many pixels. Those on one pixel share a stroke, which
   * stands for the heaviest. It marks in `isShown` those that lie within the panel. This loop is most of the work of
   * drawing a whole genome, so it reads nothing but plain arrays, in order.
   */
  fill(dots: Dots, columns: number, rows: number, isShown?: Uint8Array): void {
    const { chosen, begin, end, height, weight, colour, smallest, selected } = dots;
    const { ends, alignment, weight: weights, colour: colours } = this;
    const [left, perBase] = [dots.across.begin, 1 / lengthOf(dots.across)];
    const [bottom, perHeight] = [dots.up.begin, 1 / lengthOf(dots.up)];
    // For each row of pixels: the column and the stroke of its last dot, and the most that one alignment added.
    const lastColumn = new Int32Array(rows + 1).fill(-1);
    const lastStroke = new Int32Array(rows + 1);
    const most = new Float32Array(rows + 1);
    this.count = 0;
    for (let n = 0; n < chosen.length; n++) {
      const i = chosen[n];
      if (end[i] - begin[i] > smallest || i === selected) {
        const before = this.count;
        dots.addLarger(i);
        if (isShown && this.count > before) isShown[i] = 1;
        continue;
      }
      const x = ((begin[i] + end[i]) / 2 - left) * perBase;
      const y = (height[i] - bottom) * perHeight;
      if (!(x >= 0 && x <= 1 && y >= 0 && y <= 1)) continue;
      if (isShown) isShown[i] = 1;
      const column = (x * columns) | 0;
      const row = (y * rows) | 0;
      if (lastColumn[row] !== column) {
        const added = (lastStroke[row] = this.count++);
        lastColumn[row] = column;
        ends[4 * added] = ends[4 * added + 2] = x;
        ends[4 * added + 1] = ends[4 * added + 3] = y;
        weights[added] = 0;
        most[row] = -1;
      }
      const at = lastStroke[row];
      weights[at] += weight[i] * perBase;
      if (weight[i] <= most[row]) continue;
      most[row] = weight[i];
      alignment[at] = i;
      colours[at] = colour[i];
    }
  }

  /** Keeps the part that lies within the panel, if any does. `x1` is above `x0`. */
  add(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    alignment: number,
    weight: number,
    colour: number,
  ): void {
    if (x1 <= 0 || x0 >= 1 || (y0 < 0 && y1 < 0) || (y0 > 1 && y1 > 1)) return;
    if (x0 < 0 || x1 > 1 || y0 < 0 || y1 < 0 || y0 > 1 || y1 > 1) {
      const width = x1 - x0;
      const rise = y1 - y0;
      const enters = rise === 0 ? 0 : ((rise > 0 ? 0 : 1) - y0) / rise;
      const leaves = rise === 0 ? 1 : ((rise > 0 ? 1 : 0) - y0) / rise;
      const from = Math.max(0, -x0 / width, enters);
      const to = Math.min(1, (1 - x0) / width, leaves);
      if (from >= to) return;
      [x0, y0, x1, y1] = [x0 + from * width, y0 + from * rise, x0 + to * width, y0 + to * rise];
      weight *= to - from;
    }
    const at = this.count++;
    this.ends[4 * at] = x0;
    this.ends[4 * at + 1] = y0;
    this.ends[4 * at + 2] = x1;
    this.ends[4 * at + 3] = y1;
    this.alignment[at] = alignment;
    this.weight[at] = weight;
    this.colour[at] = colour;
  }

  /** The alignment that is drawn nearest to a pixel, if one is within reach. Of two as near, the longer wins. */
  nearest(x: number, y: number, width: number, height: number): number | null {
    const reach = 7;
    let found: number | null = null;
    let least = reach;
    for (let i = 0; i < this.count; i++) {
      const left = this.ends[4 * i] * width - x;
      const right = this.ends[4 * i + 2] * width - x;
      if (left > reach || right < -reach) continue;
      const above = (1 - this.ends[4 * i + 1]) * height - y;
      const across = right - left;
      const down = (this.ends[4 * i + 1] - this.ends[4 * i + 3]) * height;
      const along = Math.min(
        1,
        Math.max(0, -(left * across + above * down) / (across ** 2 + down ** 2) || 0),
      );
      const distance = Math.hypot(left + along * across, above + along * down);
      const handicapped = distance - Math.min(2, Math.sqrt(this.weight[i] * width));
      if (handicapped < least) [found, least] = [this.alignment[i], handicapped];
    }
    return found;
  }
}
