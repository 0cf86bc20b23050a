// The target's genes and repeats, above the percent-identity plot.

import { shortened } from "./format";
import { firstWhere, lengthOf, type Span } from "./layout";
import type { Gene, Model, RepeatClass, Stretches } from "./model";
import { INK } from "./palette";
import { across, addShape, addText, type Box, boxPath, type Group, LETTER_WIDTH } from "./svg";

const LANES = 3;
const LANE_HEIGHT = 25;
/** With more in view than this, the track shows only how dense they are. */
const MAX_GENES_DRAWN = 150;

export const GENE_TRACK_HEIGHT = LANES * LANE_HEIGHT;
export const REPEAT_TRACK_HEIGHT = 14;

/** How much of each pixel across a window is covered, from 0 to 1. */
class Cover {
  readonly shares: Float32Array;

  constructor(
    private readonly window: Span,
    pixels: number,
  ) {
    this.shares = new Float32Array(pixels);
  }

  add({ begin, end, covered }: Stretches): void {
    const { shares } = this;
    const { begin: left, end: right } = this.window;
    const perBase = shares.length / lengthOf(this.window);
    for (let i = firstWhere(0, end.length, (at) => end[at] > left); i < end.length && begin[i] < right; i++) {
      const from = Math.max(0, (begin[i] - left) * perBase);
      const to = Math.min(shares.length, (end[i] - left) * perBase);
      for (let pixel = from | 0; pixel < to; pixel++)
        shares[pixel] += covered[i] * (Math.min(to, pixel + 1) - Math.max(from, pixel));
    }
  }

  /** A skyline that stands on the bottom of the box. */
  draw(group: Group, box: Box, colour: string): void {
    const bottom = box.top + box.height;
    let path = "";
    let level = 0;
    this.shares.forEach((share, pixel) => {
      const height = Math.round(2 * Math.min(share, 1) * box.height) / 2;
      if (height !== level) path += `H${box.left + pixel}V${bottom - (level = height)}`;
    });
    if (path) addShape(group, `M${box.left} ${bottom}${path}H${box.left + box.width}V${bottom}z`, colour);
  }
}

/** The classes are stacked, each as high as its share of the pixel. */
export function drawRepeats(group: Group, classes: RepeatClass[], window: Span, box: Box): void {
  const cover = new Cover(window, box.width);
  for (const { colour, ...stretches } of classes) {
    cover.add(stretches);
    cover.draw(group.insert("g", ":first-child"), box, colour);
  }
}

function genePath(gene: Gene, window: Span, box: Box, middle: number): string {
  const x = across(window, box);
  const bar = (begin: number, end: number, height: number) => {
    const [from, to] = [Math.max(begin, window.begin), Math.min(end, window.end)];
    const width = Math.max(0.6, x(to) - x(from));
    return from < to ? boxPath({ left: x(from), top: middle - height / 2, width, height }) : "";
  };
  let path = bar(gene.begin, gene.end, 1);
  for (let i = 0; i < gene.exons.length; i += 2) {
    const [begin, end] = [gene.exons[i], gene.exons[i + 1]];
    path += bar(begin, end, 5) + bar(Math.max(begin, gene.coding.begin), Math.min(end, gene.coding.end), 10);
  }
  return path;
}

/** Coding exons are tall boxes and the rest low ones. What finds no room shares the last lane, unnamed. */
export function drawGenes(
  group: Group,
  { genes, inGenes }: Model,
  window: Span,
  box: Box,
  marked: Span | null,
): void {
  const shown: Gene[] = [];
  for (const gene of genes) {
    if (gene.begin >= window.end || shown.length > MAX_GENES_DRAWN) break;
    if (gene.end > window.begin) shown.push(gene);
  }
  if (shown.length > MAX_GENES_DRAWN) {
    const cover = new Cover(window, box.width);
    cover.add(inGenes);
    cover.draw(
      group,
      { ...box, top: box.top + LANE_HEIGHT, height: box.height - LANE_HEIGHT - 4 },
      "#777777",
    );
    addText(group, box.left + 4, box.top + 16, "The share that lies in genes. Zoom in to see each gene.");
    return;
  }
  const x = across(window, box);
  const isMarked = (gene: Gene) => gene.begin === marked?.begin && gene.end === marked.end;
  const taken: Span[][] = Array.from({ length: LANES }, () => []);
  let path = "";
  // The gene that was asked for takes its place first, so that it is sure to be named.
  for (const gene of [...shown.filter(isMarked), ...shown.filter((other) => !isMarked(other))]) {
    const label = gene.reverse ? `< ${shortened(gene.name, 24)}` : `${shortened(gene.name, 24)} >`;
    const width = LETTER_WIDTH * label.length;
    const begin = Math.min(Math.max(x(gene.begin), box.left), box.left + box.width - width);
    const room = { begin, end: Math.max(begin + width, x(gene.end)) + 4 };
    const lane = taken.findIndex((used) => used.every((it) => it.end <= room.begin || it.begin >= room.end));
    const middle = box.top + LANE_HEIGHT * (lane < 0 ? LANES - 1 : lane) + 18;
    path += genePath(gene, window, box, middle);
    if (lane < 0) continue;
    taken[lane].push(room);
    addText(group, begin, middle - 7, label)
      .attr("class", "gene")
      .attr("font-size", 10);
  }
  addShape(group, path, INK);
}
