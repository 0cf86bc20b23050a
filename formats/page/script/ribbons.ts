// The ribbon view: the two windows as bars, and a ribbon between each pair of stretches that align.

import { type Alignments, BEST } from "./alignments";
import type { Swatch } from "./palette";
import type { Scene } from "./scene";
import type { Strokes } from "./strokes";
import type { Box, Group } from "./svg";

const MAX_RIBBONS = 300;
/** With more strokes of weaker copies than this, they would hide the synteny, and are left out. */
const MAX_WEAKER_STROKES = 30;
/** A ribbon goes on over a gap of up to this many pixels in either genome. */
const BRIDGED_PIXELS = 3;
/** A ribbon in which a smaller share of the target aligns is only dust that happens to lie close. */
const LEAST_DENSITY = 0.01;

/** A run of the dot plot's strokes, which are given by their indexes. */
interface Ribbon {
  first: number;
  last: number;
  heaviest: number;
  weight: number;
  falls: boolean;
}

/** Joins strokes that continue each other on the screen, even from one record of the query to the next. */
function joined(strokes: Strokes, scene: Scene, width: number, takes: (stroke: number) => boolean): Ribbon[] {
  const { ends, weight, alignment } = strokes;
  const ribbons: Ribbon[] = [];
  // For each direction, the last ribbon that ended in each band of the query's axis.
  const bands = width / BRIDGED_PIXELS;
  const endingIn = [0, 1].map(() => new Array<Ribbon | undefined>(Math.ceil(bands) + 3));
  const bandOf = (share: number) => Math.floor(share * bands) + 1;
  const isNear = (a: number, b: number) => Math.abs(a - b) * bands <= 1;
  for (let stroke = 0; stroke < strokes.count; stroke++) {
    if (!takes(stroke)) continue;
    const falls = scene.isFalling(alignment[stroke]);
    const open = endingIn[Number(falls)];
    const band = bandOf(ends[4 * stroke + 1]);
    let ribbon: Ribbon | undefined;
    for (let near = band - 1; near <= band + 1; near++) {
      const other = open[near];
      if (!other || other.weight < (ribbon?.weight ?? 0)) continue;
      const end = 4 * other.last + 2;
      if (isNear(ends[end], ends[4 * stroke]) && isNear(ends[end + 1], ends[4 * stroke + 1])) ribbon = other;
    }
    if (!ribbon) ribbons.push((ribbon = { first: stroke, last: stroke, heaviest: stroke, weight: 0, falls }));
    if (weight[stroke] > weight[ribbon.heaviest]) ribbon.heaviest = stroke;
    if (ends[4 * stroke + 2] >= ends[4 * ribbon.last + 2]) ribbon.last = stroke;
    ribbon.weight += weight[stroke];
    open[bandOf(ends[4 * ribbon.last + 3])] = ribbon;
  }
  return ribbons;
}

function ribbonPath({ first, last, falls }: Ribbon, ends: Float32Array, box: Box): string {
  const [top, middle, bottom] = [box.top, box.top + box.height / 2, box.top + box.height];
  const [from, to] = [4 * first, 4 * last];
  // The thinnest are widened to where they show.
  const padding = Math.max(0, 0.6 - (ends[to + 2] - ends[from]) * box.width) / 2;
  const turn = falls ? -1 : 1;
  const x = (end: number, side: number) => (box.left + ends[end] * box.width + side * padding).toFixed(2);
  const [t0, t1, q0, q1] = [x(from, -1), x(to + 2, 1), x(from + 1, -turn), x(to + 3, turn)];
  const down = `C${t1} ${middle} ${q1} ${middle} ${q1} ${bottom}`;
  return `M${t0} ${top}H${t1}${down}H${q0}C${q0} ${middle} ${t0} ${middle} ${t0} ${top}z`;
}

/**
 * Draws the dot plot's strokes as ribbons, each with its longest alignment as `data-alignment`. It gives what a
 * reader must be told of those that it left out, as short lines.
 */
export function drawRibbons(
  group: Group,
  strokes: Strokes,
  scene: Scene,
  { flags }: Alignments,
  box: Box,
  palette: Swatch[],
): string[] {
  const { ends, colour, alignment } = strokes;
  const isBest = (stroke: number) => (flags[alignment[stroke]] & BEST) !== 0;
  let weaker = 0;
  for (let stroke = 0; stroke < strokes.count; stroke++) if (!isBest(stroke)) weaker++;
  const ribbons = joined(strokes, scene, box.width, isBest);
  if (weaker <= MAX_WEAKER_STROKES)
    ribbons.push(...joined(strokes, scene, box.width, (stroke) => !isBest(stroke)));
  const widthOf = ({ first, last }: Ribbon) => ends[4 * last + 2] - ends[4 * first];
  const solid = ribbons.filter(
    (ribbon) =>
      ribbons.length <= MAX_RIBBONS ||
      ribbon.weight >= LEAST_DENSITY * Math.max(widthOf(ribbon), 1 / box.width),
  );
  // The thin ones are drawn last, so that they lie on top.
  for (const ribbon of solid.sort((a, b) => b.weight - a.weight).slice(0, MAX_RIBBONS)) {
    const isFaint = !isBest(ribbon.heaviest) || (ribbons.length > 50 && ribbon.weight * box.width < 0.3);
    group
      .append("path")
      .attr("class", "ribbon")
      .attr("d", ribbonPath(ribbon, ends, box))
      .attr("fill", palette[colour[ribbon.heaviest]].colour)
      .attr("fill-opacity", isFaint ? 0.25 : 0.55)
      .attr("data-alignment", alignment[ribbon.heaviest]);
  }
  return [
    ...(weaker > MAX_WEAKER_STROKES ? ["No weaker", "copies."] : []),
    ...(ribbons.length > MAX_RIBBONS ? ["Only the", "widest."] : []),
  ];
}
