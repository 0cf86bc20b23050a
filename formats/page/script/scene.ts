// Turns the alignments that a view shows into strokes, with no more detail than its pixels can hold.

import { BEST, HAS_PIECE_IDENTITY, REVERSE } from "./alignments";
import { firstWhere, lengthOf } from "./layout";
import type { Model } from "./model";
import type { IdentityScale } from "./palette";
import type { Strokes } from "./strokes";
import { queryLayout, type View } from "./view";

/** BLASTZ's plot leaves out what is less alike than this. Such blocks are a few bases between two gaps. */
const LOWEST_DRAWN_IDENTITY = 50;

export class Scene {
  /** The alignments that reach into the target's window and pass the filters. */
  private readonly shown: Uint32Array;
  private count = 0;

  constructor(
    private readonly model: Model,
    private readonly scale: IdentityScale,
    private view: View,
  ) {
    this.shown = new Uint32Array(model.alignments.count);
  }

  choose(view: View): this {
    const { alignments } = this.model;
    const { target, minLength, minIdentity, bestOnly } = (this.view = view);
    const last = firstWhere(0, alignments.count, (i) => alignments.targetBegin(i) >= target.end);
    let count = 0;
    for (let i = 0; i < last; i++) {
      const end = alignments.targetEnd(i);
      if (end <= target.begin || end - alignments.targetBegin(i) < minLength) continue;
      if (minIdentity > 0 && !(alignments.identity[i] >= minIdentity)) continue;
      if (!bestOnly || alignments.flags[i] & BEST) this.shown[count++] = i;
    }
    this.count = count;
    return this;
  }

  /** A stroke goes on over any gap too small to see in a panel of this many pixels. */
  traceDots(strokes: Strokes, width: number, height: number): void {
    const { alignments } = this.model;
    const { targetBegin, targetEnd, queryBegin, queryEnd, pairs } = alignments.pieces;
    const { target, query } = this.view;
    const { offsets, lengths, turned } = queryLayout(this.model, this.view);
    const perTarget = 1 / lengthOf(target);
    const perQuery = 1 / lengthOf(query);
    const unseen = Math.min(lengthOf(target) / width, lengthOf(query) / height) / 2;
    strokes.count = 0;
    for (let n = 0; n < this.count; n++) {
      const i = this.shown[n];
      const record = alignments.queryRecord[i];
      const falls = (alignments.flags[i] & REVERSE) ^ turned[record];
      const origin = (offsets[record] + (falls ? lengths[record] : 0) - query.begin) * perQuery;
      const slope = falls ? -perQuery : perQuery;
      const colour = this.view.colour === "strand" ? falls : this.scale.classOf(alignments.identity[i]);
      const end = alignments.firstPiece[i + 1];
      for (let piece = this.firstShownPiece(i); piece < end && targetBegin[piece] < target.end;) {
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
        strokes.add(x0, y0, x1, origin + slope * queryEnd[piece - 1], i, aligned * perTarget, colour);
      }
    }
  }

  /** Level strokes at the identity of each piece. Pieces are pooled until they fill a pixel. */
  traceIdentity(strokes: Strokes, width: number): void {
    const { alignments } = this.model;
    const { targetBegin, targetEnd, pairs, mismatches } = alignments.pieces;
    const { target } = this.view;
    const { turned } = queryLayout(this.model, this.view);
    const perTarget = 1 / lengthOf(target);
    const pixel = lengthOf(target) / width;
    const floor = this.scale.floor;
    strokes.count = 0;
    for (let n = 0; n < this.count; n++) {
      const i = this.shown[n];
      const falls = (alignments.flags[i] & REVERSE) ^ turned[alignments.queryRecord[i]];
      const colour = this.view.colour === "strand" ? falls : this.scale.classOf(alignments.identity[i]);
      const end = alignments.firstPiece[i + 1];
      for (let piece = this.firstShownPiece(i); piece < end && targetBegin[piece] < target.end;) {
        const begin = targetBegin[piece];
        let aligned = 0;
        let differing = 0;
        do {
          aligned += pairs[piece];
          differing += mismatches[piece++];
        } while (piece < end && targetEnd[piece] - begin <= pixel);
        const identity =
          alignments.flags[i] & HAS_PIECE_IDENTITY ? 100 * (1 - differing / aligned) : alignments.identity[i];
        if (!(identity >= LOWEST_DRAWN_IDENTITY)) continue;
        const y = Math.max(0, (identity - floor) / (100 - floor));
        const x1 = (targetEnd[piece - 1] - target.begin) * perTarget;
        strokes.add((begin - target.begin) * perTarget, y, x1, y, i, aligned * perTarget, colour);
      }
    }
  }

  private firstShownPiece(index: number): number {
    const { firstPiece, pieces } = this.model.alignments;
    const first = firstPiece[index];
    return pieces.targetEnd[first] > this.view.target.begin ? first : this.searchPieces(index);
  }

  private searchPieces(index: number): number {
    const { firstPiece, pieces } = this.model.alignments;
    const { begin } = this.view.target;
    return firstWhere(firstPiece[index], firstPiece[index + 1], (piece) => pieces.targetEnd[piece] > begin);
  }
}
