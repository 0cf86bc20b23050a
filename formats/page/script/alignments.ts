// The alignments, in the order of the target, as one array for each of their properties.

import type { Layout, Place } from "./layout";
import type { Payload } from "./payload";

/** The bits of an alignment's flags. */
export const REVERSE = 1;
export const BEST = 2;
const HAS_IDENTITY = 4;
export const HAS_PIECE_IDENTITY = 8;
const HAS_EVALUE = 16;

const EVALUE_STEPS_PER_DECADE = 100;

/**
 * A piece is a gap-free block, or several pooled where the page had no room for all. Target positions are on
 * the target's axis, and query positions count along the aligned strand of the record.
 */
export class Pieces {
  readonly targetBegin: Float64Array;
  readonly targetEnd: Float64Array;
  readonly queryBegin: Float64Array;
  readonly queryEnd: Float64Array;
  readonly pairs: Float32Array;
  readonly mismatches: Float32Array;

  constructor(count: number) {
    this.targetBegin = new Float64Array(count);
    this.targetEnd = new Float64Array(count);
    this.queryBegin = new Float64Array(count);
    this.queryEnd = new Float64Array(count);
    this.pairs = new Float32Array(count);
    this.mismatches = new Float32Array(count);
  }
}

export class Alignments {
  readonly count: number;
  readonly pieces: Pieces;
  /** It has one more entry, so that the pieces of each alignment end where those of the next begin. */
  readonly firstPiece: Uint32Array;
  readonly flags: Uint8Array;
  readonly queryRecord: Uint32Array;
  readonly score: Float64Array;
  readonly pairs: Float64Array;
  /** In percent, or NaN if it is unknown. */
  readonly identity: Float64Array;
  /** The logarithm to base 10, or NaN if it is unknown. */
  readonly logEvalue: Float32Array;
  /** Its span on the target's axis. */
  readonly begin: Float64Array;
  readonly end: Float64Array;

  constructor({ description, column }: Payload) {
    const count = (this.count = description.alignments);
    this.pieces = new Pieces(description.pieces);
    this.firstPiece = new Uint32Array(count + 1);
    this.flags = new Uint8Array(column("flags").take(count));
    this.begin = new Float64Array(count);
    this.end = new Float64Array(count);
    this.score = column("score").take(count);
    this.queryRecord = new Uint32Array(count);
    this.pairs = new Float64Array(count);
    this.identity = new Float64Array(count);
    this.logEvalue = new Float32Array(count).fill(NaN);
    this.readPositions(column);
    this.readLikeness(column);
  }

  private readPositions(column: Payload["column"]): void {
    const { targetBegin, targetEnd, queryBegin, queryEnd, pairs } = this.pieces;
    const [targets, records, queries] = [column("target"), column("query record"), column("query")];
    const [counts, piecePairs] = [column("pieces"), column("pairs")];
    const [targetGaps, queryGaps] = [column("target gap"), column("query gap")];
    const [targetExtras, queryExtras] = [column("target extra"), column("query extra")];
    const neighbours = column("follows");
    for (let i = 0, piece = 0, start = 0; i < this.count; i++) {
      let target = (start += targets.next());
      let query = queries.next();
      // An alignment that continues an earlier one is stored as its distance from that.
      const back = neighbours.next();
      if (back === 0) {
        this.queryRecord[i] = records.next();
      } else {
        this.queryRecord[i] = this.queryRecord[i - back];
        query += queryEnd[this.firstPiece[i - back + 1] - 1];
      }
      const end = (this.firstPiece[i + 1] = piece + counts.next());
      for (; piece < end; piece++) {
        const aligned = piecePairs.next();
        pairs[piece] = aligned;
        this.pairs[i] += aligned;
        targetBegin[piece] = target;
        queryBegin[piece] = query;
        targetEnd[piece] = target += aligned + targetExtras.next();
        queryEnd[piece] = query += aligned + queryExtras.next();
        if (piece + 1 === end) continue;
        target += targetGaps.next();
        query += queryGaps.next();
      }
      this.begin[i] = start;
      this.end[i] = target;
    }
  }

  private readLikeness(column: Payload["column"]): void {
    const [mismatches, evalues] = [column("mismatches"), column("E-value")];
    for (let i = 0; i < this.count; i++) {
      const flags = this.flags[i];
      let total = flags & HAS_IDENTITY ? 0 : NaN;
      if (flags & HAS_PIECE_IDENTITY) {
        for (let piece = this.firstPiece[i]; piece < this.firstPiece[i + 1]; piece++)
          total += this.pieces.mismatches[piece] = mismatches.next();
      } else if (flags & HAS_IDENTITY) {
        total = mismatches.next();
      }
      this.identity[i] = (100 * (this.pairs[i] - total)) / this.pairs[i];
      if (flags & HAS_EVALUE) this.logEvalue[i] = evalues.next() / EVALUE_STEPS_PER_DECADE;
    }
  }

  inTarget(index: number, target: Layout): Place {
    const span = { begin: this.begin[index], end: this.end[index] };
    return target.inRecord(target.order[target.rankAt(span.begin)], span);
  }

  inQuery(index: number, query: Layout): Place {
    const record = this.queryRecord[index];
    const begin = this.pieces.queryBegin[this.firstPiece[index]];
    const end = this.pieces.queryEnd[this.firstPiece[index + 1] - 1];
    const length = query.lengths[record];
    return this.flags[index] & REVERSE
      ? { record, begin: length - end, end: length - begin }
      : { record, begin, end };
  }
}
