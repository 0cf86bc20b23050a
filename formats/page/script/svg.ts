// Small helpers for drawing. Every style is an attribute, so that a saved picture needs no style sheet.

import type { Selection } from "d3-selection";

import { lengthOf, type Span } from "./layout";
import { INK, type Swatch } from "./palette";

export type Group = Selection<SVGGElement, unknown, null, undefined>;
export type Text = Selection<SVGTextElement, unknown, null, undefined>;

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The width of a letter of the labels, by a guess that errs on the wide side. */
export const LETTER_WIDTH = 7;
export const LINE_HEIGHT = 18;

/** From a position in the window to a pixel across the box. */
export function across(window: Span, box: Box): (position: number) => number {
  return (position) => box.left + ((position - window.begin) / lengthOf(window)) * box.width;
}

export function addText(
  group: Group,
  x: number,
  y: number,
  text: string,
  anchor = "start",
  upright = false,
): Text {
  return group
    .append("text")
    .attr("transform", `translate(${x.toFixed(1)} ${y.toFixed(1)})${upright ? " rotate(-90)" : ""}`)
    .attr("text-anchor", anchor)
    .attr("fill", INK)
    .text(text);
}

export function boxPath({ left, top, width, height }: Box): string {
  return `M${left.toFixed(1)} ${top.toFixed(1)}h${width.toFixed(1)}v${height.toFixed(1)}h${(-width).toFixed(1)}z`;
}

export function addShape(group: Group, path: string, colour: string): void {
  if (path) group.append("path").attr("d", path).attr("fill", colour);
}

export function addLines(group: Group, path: string, colour: string): void {
  if (path) group.append("path").attr("d", path).attr("fill", "none").attr("stroke", colour);
}

/** It goes on over as many lines as the width calls for, and gives the pixel below the last. */
export function addLegend(
  group: Group,
  swatches: Swatch[],
  left: number,
  top: number,
  right: number,
): number {
  let x = left;
  for (const { label, colour } of swatches) {
    const width = 18 + LETTER_WIDTH * label.length;
    if (x > left && x + width > right) [x, top] = [left, top + LINE_HEIGHT];
    addShape(group, boxPath({ left: x, top: top + 4, width: 12, height: 9 }), colour);
    addText(group, x + 16, top + 12, label).attr("class", "legend");
    x += width + 4;
  }
  return top + LINE_HEIGHT;
}
