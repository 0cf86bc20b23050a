// All that the page knows of the two genomes.

import { Alignments } from "./alignments";
import { Layout, type Place, type Span } from "./layout";
import type { Column, Payload, TableData } from "./payload";

/** One transcript, on the target's axis. */
export interface Gene extends Span {
  name: string;
  /** In lower case, all that it can be searched by: its name, and the IDs of its gene and itself. */
  keys: string[];
  reverse: boolean;
  coding: Span;
  /** The begin and end of each exon in turn. It is empty where the page had no room for them. */
  exons: number[];
}

/** Stretches of the target's axis, in order. One that pools several features is covered only in part. */
export interface Stretches {
  begin: Float64Array;
  end: Float64Array;
  covered: Float64Array;
}

export interface RepeatClass extends Stretches {
  label: string;
  colour: string;
}

export interface Row {
  cells: (string | number)[];
  target: Place | null;
  query: Place | null;
}

export interface Table {
  id: string;
  columns: string[];
  rows: Row[];
}

export interface Model {
  title: string;
  target: Layout;
  queryAsGiven: Layout;
  /** With its records ordered and turned to follow the target. */
  queryArranged: Layout;
  startsArranged: boolean;
  /** The part of the target to open on, if the page was made for one. */
  firstWindow: Place | null;
  alignments: Alignments;
  /** By where they begin. */
  genes: Gene[];
  inGenes: Stretches;
  repeats: RepeatClass[];
  tables: Table[];
}

function readGenes({ description, column }: Payload): Gene[] {
  const [begins, lengths, strands] = [column("gene"), column("gene length"), column("gene strand")];
  const [margins, exonCounts, steps] = [column("gene margins"), column("exons"), column("exon steps")];
  let begin = 0;
  return description.genes.map((words) => {
    begin += begins.next();
    const end = begin + lengths.next();
    const coding = { begin: begin + margins.next(), end: end - margins.next() };
    const exons: number[] = [];
    for (let left = 2 * exonCounts.next(), at = begin; left > 0; left--) exons.push((at += steps.next()));
    const [name, keys] = [words.split("\t")[0], words.toLowerCase().split("\t")];
    return { name, keys, begin, end, reverse: strands.next() === 1, coding, exons };
  });
}

function united(genes: Gene[]): Stretches {
  const begins: number[] = [];
  const ends: number[] = [];
  for (const { begin, end } of genes) {
    const last = ends.length - 1;
    if (last >= 0 && begin <= ends[last]) {
      ends[last] = Math.max(ends[last], end);
    } else {
      begins.push(begin);
      ends.push(end);
    }
  }
  return {
    begin: new Float64Array(begins),
    end: new Float64Array(ends),
    covered: new Float64Array(ends.length).fill(1),
  };
}

function readRepeats({ description, column }: Payload): RepeatClass[] {
  const [gaps, lengths, holes] = [column("repeat gap"), column("repeat length"), column("repeat holes")];
  return description.repeats.map(({ label, colour, spans }) => {
    const [begin, end, covered] = [gaps.take(spans), lengths.take(spans), holes.take(spans)];
    for (let i = 0, at = 0; i < spans; i++) {
      covered[i] = 1 - covered[i] / end[i];
      begin[i] = at += begin[i];
      end[i] = at += end[i];
    }
    return { label, colour, begin, end, covered };
  });
}

function readPlace(column: Column): Place | null {
  const record = column.next();
  if (record < 0) return null;
  const begin = column.next();
  return { record, begin, end: begin + column.next() };
}

function readTable({ id, columns, rows }: TableData, { column }: Payload): Table {
  const [targets, queries] = [column(`${id}.target`), column(`${id}.query`)];
  return {
    id,
    columns,
    rows: rows.map((cells) => ({ cells, target: readPlace(targets), query: readPlace(queries) })),
  };
}

export function readModel(payload: Payload): Model {
  const { description, column } = payload;
  const { target, query } = description;
  const ofQuery = (name: string) => column(name).take(query.names.length);
  const lengths = ofQuery("query lengths");
  const genes = readGenes(payload);
  const order = new Uint32Array(ofQuery("query order"));
  return {
    title: description.title,
    target: new Layout(target.label, target.names, column("target lengths").take(target.names.length)),
    queryAsGiven: new Layout(query.label, query.names, lengths),
    queryArranged: new Layout(query.label, query.names, lengths, order, new Uint8Array(ofQuery("turned"))),
    startsArranged: description.startsArranged,
    firstWindow: readPlace(column("first window")),
    alignments: new Alignments(payload),
    genes,
    inGenes: united(genes),
    repeats: readRepeats(payload),
    tables: description.tables.map((table) => readTable(table, payload)),
  };
}
