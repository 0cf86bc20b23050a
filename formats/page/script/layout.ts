// The records of a genome laid end to end along an axis.

/** Counted from 0, with the end excluded. */
export interface Span {
  begin: number;
  end: number;
}

/** A stretch of one record, on its forward strand. */
export interface Place extends Span {
  record: number;
}

export function lengthOf(span: Span): number {
  return span.end - span.begin;
}

/** The first index from `begin` at which `holds` is true, given that it stays true up to `end`. */
export function firstWhere(begin: number, end: number, holds: (index: number) => boolean): number {
  while (begin < end) {
    const middle = (begin + end) >>> 1;
    if (holds(middle)) end = middle;
    else begin = middle + 1;
  }
  return begin;
}

export class Layout {
  /** Where each record begins on the axis. */
  readonly offsets: Float64Array;
  readonly whole: Span;
  readonly longest: number;
  /** The length of a prefix such as "hg38." that all the names have, and that a crowded axis can do without. */
  readonly sharedPrefix: number;

  /** `order` lists the records along the axis, and `turned` is 1 for each that runs against it. */
  constructor(
    readonly label: string,
    readonly names: string[],
    readonly lengths: Float64Array,
    readonly order: ArrayLike<number> = Uint32Array.from(names.keys()),
    readonly turned: ArrayLike<number> = new Uint8Array(names.length),
  ) {
    this.offsets = new Float64Array(names.length);
    let total = 0;
    for (let rank = 0; rank < order.length; rank++) {
      this.offsets[order[rank]] = total;
      total += lengths[order[rank]];
    }
    const prefix = /^[^.#]{2,}[.#](?=\D)/.exec(names[0] ?? "")?.[0] ?? "";
    this.sharedPrefix =
      names.length > 1 && names.every((name) => name.startsWith(prefix)) ? prefix.length : 0;
    this.longest = lengths.reduce((most, length) => Math.max(most, length), 0);
    this.whole = { begin: 0, end: Math.max(total, 1) };
  }

  band(record: number): Span {
    return { begin: this.offsets[record], end: this.offsets[record] + this.lengths[record] };
  }

  /** The place in `order` of the record that holds a position of the axis. */
  rankAt(position: number): number {
    return Math.max(0, firstWhere(0, this.order.length, (i) => this.offsets[this.order[i]] > position) - 1);
  }

  onAxis({ record, begin, end }: Place): Span {
    const band = this.band(record);
    return this.turned[record]
      ? { begin: band.end - end, end: band.end - begin }
      : { begin: band.begin + begin, end: band.begin + end };
  }

  /** The part of a span of the axis that lies in the record, in the record's own coordinates. */
  inRecord(record: number, span: Span): Place {
    const band = this.band(record);
    const begin = Math.max(span.begin, band.begin);
    const end = Math.min(span.end, band.end);
    return this.turned[record]
      ? { record, begin: band.end - end, end: band.end - begin }
      : { record, begin: begin - band.begin, end: end - band.begin };
  }

  /** Null unless the span, rounded to whole bases, lies within one record. */
  placeOf(span: Span): Place | null {
    if (this.order.length === 0) return null;
    const rounded = { begin: Math.round(span.begin), end: Math.round(span.end) };
    const record = this.order[this.rankAt(rounded.begin)];
    return rounded.end <= this.band(record).end ? this.inRecord(record, rounded) : null;
  }
}
