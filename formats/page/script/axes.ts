// The axis of a genome: the names of its records, and positions within those that are wide enough.

import { axisBottom, axisLeft } from "d3-axis";
import { scaleLinear } from "d3-scale";

import { shortened, tickLabel, windowText } from "./format";
import { type Layout, lengthOf, type Span } from "./layout";
import { AXIS, GRID } from "./palette";
import { addLines, addText, type Box, type Group, LETTER_WIDTH } from "./svg";

const LEAST_NAMED_PIXELS = 11;
const LEAST_RULED_PIXELS = 4;
const LONGEST_UPRIGHT_NAME = 14;

interface Band {
  record: number;
  /** Of the part that is in view. */
  span: Span;
  pixels: number;
}

export class GenomeAxis {
  /** The records in view that are wide enough to tell apart. */
  readonly bands: Band[] = [];

  constructor(
    private readonly role: string,
    private readonly layout: Layout,
    private readonly window: Span,
    private readonly pixels: number,
  ) {
    const perBase = pixels / lengthOf(window);
    // A query of many small contigs has none to show in a wide window.
    if (layout.longest * perBase < LEAST_RULED_PIXELS) return;
    const last = Math.min(layout.rankAt(window.end - 0.5), layout.order.length - 1);
    for (let rank = layout.rankAt(window.begin + 0.5); rank <= last; rank++) {
      const record = layout.order[rank];
      if (layout.lengths[record] * perBase < LEAST_RULED_PIXELS) continue;
      const band = layout.band(record);
      const span = { begin: Math.max(band.begin, window.begin), end: Math.min(band.end, window.end) };
      this.bands.push({ record, span, pixels: lengthOf(span) * perBase });
    }
  }

  /** The room that `drawBelow` needs. It does not depend on the window, so that panels stay put in a zoom. */
  static roomBelow(layout: Layout): number {
    const longest = layout.names
      .slice(0, 1000)
      .reduce((most, name) => Math.max(most, name.length - layout.sharedPrefix + 1), 0);
    const upright = layout.names.length > 1 ? LETTER_WIDTH * Math.min(longest, LONGEST_UPRIGHT_NAME) : 0;
    return Math.round(Math.max(upright, layout.names.length > 1 ? 34 : 18)) + 28;
  }

  /** Lines across a box, between the records. */
  drawRules(group: Group, box: Box, side: "below" | "left"): void {
    const scale = this.pixelOf(box, side);
    const rule = (position: number) =>
      side === "below"
        ? `M${scale(position).toFixed(1)} ${box.top}v${box.height}`
        : `M${box.left} ${scale(position).toFixed(1)}h${box.width}`;
    const borders = new Set(this.bands.flatMap(({ span }) => [span.begin, span.end]));
    addLines(group, [...borders].map(rule).join(""), GRID);
  }

  drawBelow(parent: Group, box: Box): void {
    const group = parent.append("g").attr("class", `axis ${this.role.toLowerCase()}`);
    const scale = this.pixelOf(box, "below");
    const bottom = box.top + box.height;
    const ruled = this.drawTicks(group, box, "below");
    for (const band of this.namedBands()) {
      const x = scale((band.span.begin + band.span.end) / 2);
      const fits = Math.floor((band.pixels - 4) / LETTER_WIDTH);
      if (ruled.has(band) || fits >= Math.min(this.name(band, 99).length, LONGEST_UPRIGHT_NAME))
        addText(group, x, bottom + (ruled.size > 0 ? 32 : 16), this.name(band, fits), "middle");
      else addText(group, x + 4, bottom + 5, this.name(band, LONGEST_UPRIGHT_NAME), "end", true);
    }
    const y = bottom + GenomeAxis.roomBelow(this.layout) - 8;
    this.addTitle(group, box.left + box.width / 2, y, box.width + 40, false);
  }

  drawLeft(parent: Group, box: Box): void {
    const group = parent.append("g").attr("class", `axis ${this.role.toLowerCase()}`);
    const scale = this.pixelOf(box, "left");
    const ruled = this.drawTicks(group, box, "left");
    for (const band of this.namedBands()) {
      const y = scale((band.span.begin + band.span.end) / 2);
      if (ruled.has(band))
        addText(group, 30, y, this.name(band, Math.floor(band.pixels / LETTER_WIDTH)), "middle", true);
      else
        addText(
          group,
          box.left - 5,
          y + 4,
          this.name(band, Math.floor((box.left - 22) / LETTER_WIDTH)),
          "end",
        );
    }
    this.addTitle(group, 13, box.top + box.height / 2, box.height + 40, true);
  }

  private scale(box: Box, side: "below" | "left") {
    return scaleLinear()
      .domain([this.window.begin, this.window.end])
      .range(side === "below" ? [box.left, box.left + box.width] : [box.top + box.height, box.top]);
  }

  private pixelOf(box: Box, side: "below" | "left"): (position: number) => number {
    const scale = this.scale(box, side);
    return (position) => scale(position) ?? 0;
  }

  /** The title names a record that fills the window. */
  private namedBands(): Band[] {
    return this.layout.placeOf(this.window)
      ? []
      : this.bands.filter((band) => band.pixels >= LEAST_NAMED_PIXELS);
  }

  private name({ record }: Band, letters: number): string {
    const mark = this.layout.turned[record] ? "*" : "";
    return shortened(this.layout.names[record].slice(this.layout.sharedPrefix), letters - mark.length) + mark;
  }

  private addTitle(group: Group, x: number, y: number, room: number, upright: boolean): void {
    const { layout, window } = this;
    const place = layout.placeOf(window);
    const turned = place
      ? layout.turned[place.record] === 1
      : this.namedBands().some(({ record }) => layout.turned[record] === 1);
    const note = !turned ? "" : place ? ", turned round" : " (* turned round)";
    const where = place ? layout.names[place.record] : windowText(window, layout);
    const title = `${this.role}${layout.label ? ` ${layout.label}` : ""}: ${where}${note}`;
    addText(group, x, y, shortened(title, Math.floor(room / LETTER_WIDTH)), "middle", upright)
      .attr("class", "title")
      .attr("font-size", 12)
      .attr("font-weight", "bold");
  }

  /** Gives the bands that have ticks. */
  private drawTicks(group: Group, box: Box, side: "below" | "left"): Set<Band> {
    const spacing = side === "below" ? 110 : 60;
    const scale = this.pixelOf(box, side);
    const labels = new Map<number, string>();
    const ruled = new Set(
      this.bands.filter((band) => band.pixels >= Math.min(2 * spacing, this.pixels / 1.5)),
    );
    for (const band of ruled) {
      const { begin, end, record } = this.layout.inRecord(band.record, band.span);
      const ticks = scaleLinear()
        .domain([begin, end])
        .ticks(Math.max(2, band.pixels / spacing));
      const step = ticks.length > 1 ? ticks[1] - ticks[0] : (end - begin) / 2;
      for (const tick of ticks.filter(Number.isInteger)) {
        const position = this.layout.onAxis({ record, begin: tick, end: tick }).begin;
        // A label beside a border between two records would run into the other's.
        const borders = [band.span.begin, band.span.end].filter(
          (border) => border > this.window.begin + 0.5 && border < this.window.end - 0.5,
        );
        if (borders.every((border) => Math.abs(scale(border) - scale(position)) > spacing / 4))
          labels.set(position, tickLabel(tick, step, end));
      }
    }
    const axis = (side === "below" ? axisBottom : axisLeft)<number>(this.scale(box, side))
      .tickValues([...labels.keys()])
      .tickFormat((position) => labels.get(position) ?? "")
      .tickSizeOuter(0);
    group
      .append("g")
      .attr(
        "transform",
        side === "below" ? `translate(0 ${box.top + box.height})` : `translate(${box.left} 0)`,
      )
      .attr("color", AXIS)
      .call(axis)
      .attr("font-family", null);
    return ruled;
  }
}
