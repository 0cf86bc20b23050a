// Draws the strokes of a panel: as lines while they are few, and as an image once they are many.

import type { Swatch } from "./palette";
import type { Strokes } from "./strokes";
import type { Box, Group } from "./svg";

/** Drawing more lines than this would not keep up with a drag. A saved picture can afford more. */
export const MAX_LINES_ON_SCREEN = 3000;
export const MAX_LINES_SAVED = 30000;

/** What is shorter than a pixel is drawn faint, so that the dust of repeats does not hide the synteny. */
const FAINT = 0.45;

export function strokePath(strokes: Strokes, index: number, box: Box): string {
  const x = (end: number) => (box.left + strokes.ends[4 * index + end] * box.width).toFixed(1);
  const y = (end: number) => (box.top + (1 - strokes.ends[4 * index + end]) * box.height).toFixed(1);
  return `M${x(0)} ${y(1)}L${x(2)} ${y(3)}`;
}

export function drawLines(group: Group, strokes: Strokes, box: Box, palette: Swatch[]): void {
  const faint = palette.map(() => new Set<string>());
  const full = palette.map(() => new Set<string>());
  for (let i = 0; i < strokes.count; i++) {
    const isFaint = strokes.count > 200 && strokes.weight[i] * box.width < 0.5;
    (isFaint ? faint : full)[strokes.colour[i]].add(strokePath(strokes, i, box));
  }
  for (const paths of [faint, full]) {
    paths.forEach((lines, colour) => {
      if (lines.size === 0) return;
      group
        .append("path")
        .attr("class", "strokes")
        .attr("d", [...lines].join(""))
        .attr("fill", "none")
        .attr("stroke", palette[colour].colour)
        .attr("stroke-width", paths === faint ? 1.6 : 2)
        .attr("stroke-opacity", paths === faint ? FAINT : 1)
        .attr("stroke-linecap", "round");
    });
  }
}

/** An image in which a dot is the darker the more aligned bases fall on it. */
export class Raster {
  readonly canvas = document.createElement("canvas");
  private image = new ImageData(1, 1);
  private amounts = new Float32Array(1);
  private colours = new Uint8Array(1);

  /** `gain` is higher for a panel that spreads the bases of one column over many dots. */
  constructor(private readonly gain: number) {}

  draw(strokes: Strokes, width: number, height: number, palette: Swatch[]): void {
    if (this.image.width !== width || this.image.height !== height) {
      this.image = new ImageData(width, height);
      this.amounts = new Float32Array(width * height);
      this.colours = new Uint8Array(width * height);
      this.canvas.width = width;
      this.canvas.height = height;
    }
    this.accumulate(strokes, width, height);
    this.shade(palette, width);
    this.canvas.getContext("2d")?.putImageData(this.image, 0, 0);
  }

  private accumulate({ count, ends, weight, colour }: Strokes, width: number, height: number): void {
    const { amounts, colours } = this;
    const across = width - 0.01;
    const down = height - 0.01;
    amounts.fill(0);
    for (let i = 0; i < count; i++) {
      const x = ends[4 * i] * across;
      const y = (1 - ends[4 * i + 1]) * down;
      const dx = ends[4 * i + 2] * across - x;
      const dy = (1 - ends[4 * i + 3]) * down - y;
      const steps = (Math.max(dx, Math.abs(dy)) | 0) + 1;
      // A steep stroke is as dark as a level one of the same length.
      const amount = (weight[i] * width * Math.max(1, Math.abs(dy) / (dx || 1))) / steps;
      for (let step = 0.5; step < steps; step++) {
        const dot = ((y + (dy * step) / steps) | 0) * width + ((x + (dx * step) / steps) | 0);
        if (2 * amount >= amounts[dot]) colours[dot] = colour[i];
        amounts[dot] += amount;
      }
    }
  }

  private shade(palette: Swatch[], width: number): void {
    const { amounts, colours, gain } = this;
    const dots = new Uint32Array(this.image.data.buffer).fill(0);
    const tints = Uint32Array.from(palette, ({ colour }) => {
      const rgb = parseInt(colour.slice(1), 16);
      return (rgb >> 16) | (rgb & 0xff00) | ((rgb & 0xff) << 16);
    });
    for (let dot = 0; dot < dots.length; dot++) {
      if (amounts[dot] === 0) continue;
      const opacity = Math.min(255, 30 + 255 * gain * Math.sqrt(amounts[dot])) | 0;
      dots[dot] = (opacity << 24) | tints[colours[dot]];
      // A dark dot is two high, as the lines are.
      if (opacity > 200 && dot >= width && dots[dot - width] >>> 24 < opacity) dots[dot - width] = dots[dot];
    }
  }
}
