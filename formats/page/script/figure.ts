// The figure: the dot plot, the percent-identity plot and the ribbons, one above the other on the target's axis.

import { select } from "d3-selection";

import { GenomeAxis } from "./axes";
import { drawLines, MAX_LINES_ON_SCREEN, Raster, strokePath } from "./ink";
import type { Model } from "./model";
import { AXIS, GRID, IdentityScale, INK, MARK, paletteFor, type Swatch } from "./palette";
import { drawRibbons } from "./ribbons";
import { Scene } from "./scene";
import { Strokes } from "./strokes";
import { across, addLegend, addLines, addShape, addText, type Box, boxPath, type Group } from "./svg";
import { drawGenes, drawRepeats, GENE_TRACK_HEIGHT, REPEAT_TRACK_HEIGHT } from "./tracks";
import { firstView, type Panel, queryLayout, type View } from "./view";

const IDENTITY_HEIGHT = 110;
const RIBBON_HEIGHT = 120;
const BAR_HEIGHT = 7;

/** Puts the image of a panel that has too many strokes for lines into the drawing. */
export type PlaceImage = (group: Group, box: Box, canvas: HTMLCanvasElement) => void;

export interface Medium {
  svg: SVGSVGElement;
  width: number;
  maxLines: number;
  /** The dots of an image to a pixel of the drawing. */
  resolution: number;
  placeImage: PlaceImage;
}

/** Where the last drawing put each panel. */
export type Boxes = Partial<Record<Panel, Box>>;

export function screenMedium(svg: SVGSVGElement, width: number): Medium {
  const placeImage: PlaceImage = (group, box, canvas) => {
    const frame = group.append("foreignObject").attr("x", box.left).attr("y", box.top);
    frame.attr("width", box.width).attr("height", box.height).node()?.append(canvas);
  };
  return { svg, width, maxLines: MAX_LINES_ON_SCREEN, resolution: 1, placeImage };
}

export class Figure {
  private readonly dots: Strokes;
  private readonly dashes: Strokes;
  private readonly scale: IdentityScale;
  boxes: Boxes = {};
  readonly scene: Scene;
  private readonly rasters = { dots: new Raster(2), identity: new Raster(3) };

  constructor(private readonly model: Model) {
    const pieces = model.alignments.pieces.pairs.length;
    this.dots = new Strokes(pieces);
    this.dashes = new Strokes(pieces);
    this.scale = new IdentityScale(model.alignments);
    this.scene = new Scene(model, this.scale, firstView(model));
  }

  draw(view: View, medium: Medium): void {
    const { model } = this;
    const svg = select(medium.svg).attr("font-family", "Helvetica, Arial, sans-serif").attr("font-size", 11);
    svg.selectAll("svg > g").remove();
    const group = svg.append("g");
    const left = medium.width < 600 ? 84 : 130;
    const column = { left, width: medium.width - left - 22 };
    const dotHeight = Math.round(Math.max(260, Math.min(0.75 * column.width, 460)));
    const palette = paletteFor(view, this.scale);
    const targetAxis = new GenomeAxis("Target", model.target, view.target, column.width);
    const shows = (panel: Panel) => !view.hidden.includes(panel);
    const drawing = { group, view, medium, palette, targetAxis };

    this.scene.choose(view).traceDots(this.dots, column.width, dotHeight);
    this.boxes = {};
    let top = addLegend(group, palette, left, 2, medium.width) + 4;
    const drawTargetAxis = (box: Box) => {
      targetAxis.drawBelow(group, box);
      return box.top + box.height + GenomeAxis.roomBelow(model.target);
    };
    if (shows("dots")) top = drawTargetAxis(this.drawDots(drawing, { ...column, top, height: dotHeight }));
    if (shows("identity")) {
      const box = this.drawIdentity(drawing, this.drawTracks(drawing, { ...column, top, height: 0 }));
      top = shows("dots") ? box.top + box.height + 10 : drawTargetAxis(box);
    }
    if (shows("ribbons")) {
      if (!shows("dots") && !shows("identity")) top = drawTargetAxis({ ...column, top, height: 0 });
      top = this.drawRibbons(drawing, { ...column, top: top + 8 + BAR_HEIGHT, height: RIBBON_HEIGHT });
    }
    svg.attr("width", medium.width).attr("height", top + 4);
  }

  /** The alignment that the last drawing has at a pixel. */
  alignmentAt(x: number, y: number, element: EventTarget | null): number | null {
    const ribbon = element instanceof SVGElement ? element.dataset.alignment : undefined;
    if (ribbon !== undefined) return Number(ribbon);
    const panel = this.panelAt(x, y);
    const box = panel && this.boxes[panel];
    if (!box || panel === "ribbons") return null;
    return (panel === "dots" ? this.dots : this.dashes).nearest(
      x - box.left,
      y - box.top,
      box.width,
      box.height,
    );
  }

  panelAt(x: number, y: number): Panel | null {
    const holds = ([, box]: [string, Box]) =>
      x >= box.left - 3 && x <= box.left + box.width + 3 && y >= box.top - 3 && y <= box.top + box.height + 3;
    return (Object.entries(this.boxes).find(holds)?.[0] as Panel | undefined) ?? null;
  }

  private drawDots(drawing: Drawing, box: Box): Box {
    const { group, view, targetAxis } = drawing;
    const queryAxis = new GenomeAxis("Query", queryLayout(this.model, view), view.query, box.height);
    targetAxis.drawRules(group, box, "below");
    queryAxis.drawRules(group, box, "left");
    this.drawStrokes(drawing, "dots", this.dots, box);
    queryAxis.drawLeft(group, box);
    if (this.dots.count === 0)
      addText(
        group,
        box.left + box.width / 2,
        box.top + box.height / 2,
        "No alignment is in view.",
        "middle",
      );
    return box;
  }

  /** Gives the box of the percent-identity plot, which lies below the tracks. */
  private drawTracks({ group, view, medium }: Drawing, column: Box): Box {
    const { genes, repeats } = this.model;
    let top = column.top;
    const track = (label: string, height: number) => {
      const box = { ...column, top, height };
      addText(group, box.left - 6, top + height / 2 + 4, label, "end");
      top += height + 6;
      return box;
    };
    if (repeats.length > 0) top = addLegend(group, repeats, column.left, top, medium.width);
    if (genes.length > 0) {
      const box = track("Genes", GENE_TRACK_HEIGHT);
      drawMark(group, view, box);
      drawGenes(group.append("g"), this.model, view.target, box, view.marked);
    }
    if (repeats.length > 0) {
      const box = track("Repeats", REPEAT_TRACK_HEIGHT);
      drawRepeats(group.append("g").attr("class", "repeats"), repeats, view.target, box);
    }
    return { ...column, top: top + 6, height: IDENTITY_HEIGHT };
  }

  private drawIdentity(drawing: Drawing, box: Box): Box {
    const { group, targetAxis } = drawing;
    const { floor, anyKnown } = this.scale;
    this.scene.traceIdentity(this.dashes, box.width, box.height);
    targetAxis.drawRules(group, box, "below");
    addLines(group, `M${box.left} ${box.top + box.height / 2}h${box.width}`, GRID);
    for (const share of [0, 0.5, 1]) {
      const label = `${share === 0 && floor > 50 ? "≤ " : ""}${floor + share * (100 - floor)}%`;
      addText(group, box.left - 6, box.top + (1 - share) * box.height + 4, label, "end");
    }
    addText(group, 13, box.top + box.height / 2, "Identity", "middle", true).attr("font-weight", "bold");
    this.drawStrokes(drawing, "identity", this.dashes, box);
    if (!anyKnown && this.model.alignments.count > 0)
      addText(group, box.left + 8, box.top + 30, "The alignments came without their bases.");
    return box;
  }

  private drawStrokes(drawing: Drawing, panel: "dots" | "identity", strokes: Strokes, box: Box): void {
    const { view, medium, palette } = drawing;
    const group = drawing.group.append("g").attr("class", panel);
    this.boxes[panel] = box;
    drawMark(group, view, box);
    group
      .append("path")
      .attr("class", "frame")
      .attr("d", boxPath(box))
      .attr("fill", "none")
      .attr("stroke", AXIS);
    let selected = "";
    for (let i = 0; view.selected !== null && i < strokes.count; i++)
      if (strokes.alignment[i] === view.selected) selected += strokePath(strokes, i, box);
    if (selected) {
      const halo = group.append("path").attr("class", "selected").attr("d", selected).attr("stroke", INK);
      halo.attr("stroke-width", 9).attr("stroke-opacity", 0.3).attr("stroke-linecap", "round");
    }
    if (strokes.count <= medium.maxLines) {
      drawLines(group, strokes, box, palette);
      return;
    }
    const raster = this.rasters[panel];
    raster.draw(strokes, medium.resolution * box.width, medium.resolution * box.height, palette);
    medium.placeImage(group, box, raster.canvas);
  }

  /** Gives the pixel below its axis. */
  private drawRibbons({ group, view, palette, targetAxis }: Drawing, box: Box): number {
    const query = queryLayout(this.model, view);
    const queryAxis = new GenomeAxis("Query", query, view.query, box.width);
    const drawBar = (label: string, axis: GenomeAxis, top: number) => {
      const bar = { ...box, top, height: BAR_HEIGHT };
      addShape(group, boxPath(bar), AXIS);
      axis.drawRules(group, bar, "below");
      addText(group, box.left - 6, top + BAR_HEIGHT, label, "end");
      return bar;
    };
    this.boxes.ribbons = box;
    const ribbons = group.append("g").attr("class", "ribbons");
    drawRibbons(ribbons, this.dots, this.scene, this.model.alignments, box, palette).forEach((line, i) => {
      addText(group, box.left - 6, box.top + 45 + 13 * i, line, "end")
        .attr("font-size", 10)
        .attr("fill", AXIS);
    });
    drawMark(group, view, drawBar("Target", targetAxis, box.top - BAR_HEIGHT));
    const bar = drawBar("Query", queryAxis, box.top + box.height);
    queryAxis.drawBelow(group, bar);
    return bar.top + bar.height + GenomeAxis.roomBelow(query);
  }
}

/** What the panels of one drawing share. */
interface Drawing {
  group: Group;
  view: View;
  medium: Medium;
  palette: Swatch[];
  targetAxis: GenomeAxis;
}

function drawMark(group: Group, { marked, target }: View, box: Box): void {
  if (!marked || marked.end < target.begin || marked.begin > target.end) return;
  const x = across(target, box);
  const left = x(Math.max(marked.begin, target.begin));
  const width = Math.max(2, x(Math.min(marked.end, target.end)) - left);
  const mark = group
    .append("path")
    .attr("class", "mark")
    .attr("d", boxPath({ ...box, left, width }));
  mark.attr("fill", MARK).attr("fill-opacity", width > 20 ? 0.25 : 0.8);
}
