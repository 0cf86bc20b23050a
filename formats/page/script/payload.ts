// The data as alnreport embeds it: a JSON description, and columns of whole numbers. Each is compressed and in
// base 64. formats/page/payload.cpp writes both.

export interface GenomeData {
  label: string;
  names: string[];
}

/** A table whose rows are places. A row's place is in the columns `ID.target` and `ID.query`. */
export interface TableData {
  id: string;
  columns: string[];
  rows: (string | number)[][];
}

export interface Description {
  title: string;
  target: GenomeData;
  query: GenomeData;
  startsArranged: boolean;
  alignments: number;
  pieces: number;
  genes: string[];
  repeats: { label: string; colour: string; spans: number }[];
  tables: TableData[];
  /** The first byte of each column. */
  columns: Partial<Record<string, number>>;
}

/** Reads numbers of seven bits to a byte, the lowest first. The lowest bit of a number is its sign. */
export class Column {
  constructor(
    private readonly bytes: Uint8Array,
    private at: number,
  ) {}

  next(): number {
    let byte = this.bytes[this.at++];
    const negative = (byte & 1) === 1;
    let value = (byte & 127) >> 1;
    // Positions pass 32 bits, so shifts cannot be used.
    for (let weight = 64; byte > 127; weight *= 128) {
      byte = this.bytes[this.at++];
      value += (byte & 127) * weight;
    }
    return negative ? -value : value;
  }

  take(count: number): Float64Array {
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = this.next();
    return values;
  }
}

export interface Payload {
  description: Description;
  column: (name: string) => Column;
}

function unpacked(id: string): Response {
  const text = atob(document.getElementById(id)?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Response(bytes).body?.pipeThrough(new DecompressionStream("deflate")));
}

export async function readPayload(): Promise<Payload> {
  const description = (await unpacked("description").json()) as Description;
  const bytes = new Uint8Array(await unpacked("columns").arrayBuffer());
  return { description, column: (name) => new Column(bytes, description.columns[name] ?? bytes.length) };
}
