// Turns the alignments that a view shows into strokes, with no more detail than its pixels can hold.

import { type Alignments, BEST, HAS_PIECE_IDENTITY, REVERSE } from "./alignments";
import { firstWhere, type Layout, lengthOf } from "./layout";
import type { Model } from "./model";
import type { IdentityScale } from "./palette";
import type { Strokes } from "./strokes";
import { queryLayout, type View } from "./view";

/** BLASTZ's plot leaves out what is less alike than this. Such blocks are a few bases between two gaps. */
const LOWEST_DRAWN_IDENTITY = 50;
/** A weaker copy counts for this share of its bases, which makes it fainter. */
const WEAKER_WEIGHT = 0.1;

/** How each alignment lies in the dot plot under one layout of the query. */
class Placement {
  /** 1 if it falls. */
  readonly falls: Uint8Array;
  /** On the query's axis. */
  readonly middle: Float64Array;

  constructor(
    { count, flags, queryRecord, firstPiece, pieces }: Alignments,
    readonly layout: Layout,
  ) {
    this.falls = new Uint8Array(count);
    this.middle = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      const record = queryRecord[i];
      const along = (pieces.queryBegin[firstPiece[i]] + pieces.queryEnd[firstPiece[i + 1] - 1]) / 2;
      this.falls[i] = (flags[i] & REVERSE) ^ layout.turned[record];
      this.middle[i] = layout.offsets[record] + (this.falls[i] ? layout.lengths[record] - along : along);
    }
  }
}

export class Scene {
  /** The alignments that pass the filters and reach into the target's window. */
  private chosen = new Uint32Array(0);
  private readonly roomForChosen: Uint32Array;
  /** The rest is by alignment. It is worked out once, since a redraw has little time for each. */
  private readonly isInView: Uint8Array;
  private readonly weights: Float32Array;
  private readonly identityHeights: Float64Array;
  private readonly identityClasses: Uint8Array;
  private placement: Placement;

  constructor(
    private readonly model: Model,
    private readonly scale: IdentityScale,
    private view: View,
  ) {
    const { count, pairs, flags, identity } = model.alignments;
    this.roomForChosen = new Uint32Array(count);
    this.isInView = new Uint8Array(count);
    this.weights = new Float32Array(count);
    this.identityHeights = new Float64Array(count);
    this.identityClasses = new Uint8Array(count);
    for (let i = 0; i < count; i++) {
      this.weights[i] = flags[i] & BEST ? pairs[i] : WEAKER_WEIGHT * pairs[i];
      this.identityHeights[i] = this.heightOf(identity[i]);
      this.identityClasses[i] = scale.classOf(identity[i]);
    }
    this.placement = new Placement(model.alignments, queryLayout(model, view));
  }

  isFalling(index: number): boolean {
    return this.placement.falls[index] === 1;
  }

  /** How many alignments the dot plot showed when it was last traced. */
  countInView(): number {
    const { chosen, isInView } = this;
    let count = 0;
    for (let n = 0; n < chosen.length; n++) count += isInView[chosen[n]];
    return count;
  }

  /** Those alignments, in the order of the target. */
  inView(): Uint32Array {
    return this.chosen.filter((index) => this.isInView[index]);
  }

  choose(view: View): this {
    const { count, begin, end, identity, flags } = this.model.alignments;
    const { minLength, minIdentity, bestOnly } = (this.view = view);
    const layout = queryLayout(this.model, view);
    if (layout !== this.placement.layout) this.placement = new Placement(this.model.alignments, layout);
    const chosen = this.roomForChosen;
    const left = view.target.begin;
    const last = firstWhere(0, count, (i) => begin[i] >= view.target.end);
    const filters = minLength > 0 || minIdentity > 0 || bestOnly;
    const passes = (i: number) =>
      end[i] - begin[i] >= minLength &&
      (minIdentity === 0 || identity[i] >= minIdentity) &&
      (!bestOnly || flags[i] & BEST);
    let found = 0;
    for (let i = 0; i < last; i++) if (end[i] > left && (!filters || passes(i))) chosen[found++] = i;
    this.chosen = chosen.subarray(0, found);
    return this;
  }

  /** A stroke goes on over any gap too small to see in a panel of this many pixels. */
  traceDots(strokes: Strokes, width: number, height: number): void {
    const { target, query } = this.view;
    const smallest = Math.min(lengthOf(target) / width, lengthOf(query) / height) / 2;
    const addLarger = (index: number) => {
      this.traceLines(strokes, index, smallest);
    };
    const dots = { ...this.chosenDots(), height: this.placement.middle, up: query, smallest, addLarger };
    strokes.fill(dots, width, height, this.isInView.fill(0));
  }

  /** Level strokes at the identity of each piece. Pieces are pooled until they fill a pixel. */
  traceIdentity(strokes: Strokes, width: number, height: number): void {
    const smallest = lengthOf(this.view.target) / width;
    const addLarger = (index: number) => {
      this.traceDashes(strokes, index, smallest);
    };
    const up = { begin: 0, end: 1 };
    strokes.fill(
      { ...this.chosenDots(), height: this.identityHeights, up, smallest, addLarger },
      width,
      height,
    );
  }

  private chosenDots() {
    const { begin, end } = this.model.alignments;
    const { target: across, selected } = this.view;
    return {
      chosen: this.chosen,
      begin,
      end,
      weight: this.weights,
      colour: this.colours(),
      across,
      selected: selected ?? -1,
    };
  }

  private colours(): Uint8Array {
    return this.view.colour === "strand" ? this.placement.falls : this.identityClasses;
  }

  /** What one aligned pair adds to the weight of a stroke. */
  private weightPerPair(index: number): number {
    return this.weights[index] / (this.model.alignments.pairs[index] || 1) / lengthOf(this.view.target);
  }

  /** What is left out is given a height outside the panel. */
  private heightOf(identity: number): number {
    const { floor } = this.scale;
    return identity >= LOWEST_DRAWN_IDENTITY ? Math.max(0, (identity - floor) / (100 - floor)) : -1;
  }

  private traceLines(strokes: Strokes, index: number, unseen: number): void {
    const { pieces, firstPiece, queryRecord } = this.model.alignments;
    const { targetBegin, targetEnd, queryBegin, queryEnd, pairs } = pieces;
    const { target, query } = this.view;
    const { offsets, lengths } = this.placement.layout;
    const falls = this.placement.falls[index];
    // Its height in the panel is `origin` plus `slope` times its position in the query.
    const origin =
      (offsets[queryRecord[index]] + falls * lengths[queryRecord[index]] - query.begin) / lengthOf(query);
    const slope = (1 - 2 * falls) / lengthOf(query);
    const perTarget = 1 / lengthOf(target);
    const perPair = this.weightPerPair(index);
    const colour = this.colours()[index];
    const end = firstPiece[index + 1];
    for (let piece = this.firstShownPiece(index); piece < end && targetBegin[piece] < target.end;) {
      const first = piece;
      const diagonal = targetBegin[first] - queryBegin[first];
      let aligned = pairs[piece++];
      while (
        piece < end &&
        targetBegin[piece] < target.end &&
        targetBegin[piece] - targetEnd[piece - 1] <= unseen &&
        Math.abs(targetBegin[piece] - queryBegin[piece] - diagonal) <= unseen
      )
        aligned += pairs[piece++];
      const x0 = (targetBegin[first] - target.begin) * perTarget;
      const x1 = (targetEnd[piece - 1] - target.begin) * perTarget;
      const y0 = origin + slope * queryBegin[first];
      strokes.add(x0, y0, x1, origin + slope * queryEnd[piece - 1], index, aligned * perPair, colour);
    }
  }

  private traceDashes(strokes: Strokes, index: number, pixel: number): void {
    const perPair = this.weightPerPair(index);
    const colour = this.colours()[index];
    const { pieces, firstPiece, flags, identity } = this.model.alignments;
    const { targetBegin, targetEnd, pairs, mismatches } = pieces;
    const { target } = this.view;
    const perTarget = 1 / lengthOf(target);
    const end = firstPiece[index + 1];
    for (let piece = this.firstShownPiece(index); piece < end && targetBegin[piece] < target.end;) {
      const begin = targetBegin[piece];
      let aligned = 0;
      let differing = 0;
      do {
        aligned += pairs[piece];
        differing += mismatches[piece++];
      } while (piece < end && targetEnd[piece] - begin <= pixel);
      const y = this.heightOf(
        flags[index] & HAS_PIECE_IDENTITY ? 100 * (1 - differing / aligned) : identity[index],
      );
      const x1 = (targetEnd[piece - 1] - target.begin) * perTarget;
      strokes.add((begin - target.begin) * perTarget, y, x1, y, index, aligned * perPair, colour);
    }
  }

  private firstShownPiece(index: number): number {
    const { firstPiece, pieces } = this.model.alignments;
    const { begin } = this.view.target;
    if (pieces.targetEnd[firstPiece[index]] > begin) return firstPiece[index];
    return firstWhere(firstPiece[index], firstPiece[index + 1], (piece) => pieces.targetEnd[piece] > begin);
  }
}
