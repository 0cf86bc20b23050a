// Saves the view as a picture. It is drawn afresh, with more of its strokes as lines than the screen has.

import { create, select } from "d3-selection";

import { make, onClick } from "./dom";
import type { Explorer } from "./explorer";
import type { PlaceImage } from "./figure";
import { MAX_LINES_SAVED } from "./ink";

/** Enough for print: a figure of 1,100 pixels is then 280 mm wide at 300 dots to the inch. */
const PNG_SCALE = 3;

const embedImage: PlaceImage = (group, box, canvas) => {
  const image = group.append("image").attr("x", box.left).attr("y", box.top);
  image.attr("width", box.width).attr("height", box.height).attr("xlink:href", canvas.toDataURL());
};

function pictureOf(explorer: Explorer): Blob {
  const svg = create("svg").node() as SVGSVGElement;
  const medium = {
    svg,
    width: explorer.width(),
    maxLines: MAX_LINES_SAVED,
    resolution: 2,
    placeImage: embedImage,
  };
  explorer.figure.draw(explorer.view, medium);
  const picture = select(svg).attr("viewBox", `0 0 ${medium.width} ${svg.getAttribute("height") ?? 0}`);
  picture.insert("rect", "g").attr("width", "100%").attr("height", "100%").attr("fill", "white");
  picture.insert("title", "rect").text(explorer.model.title);
  explorer.draw();
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

function download(picture: Blob, extension: string): void {
  const link = make("a");
  link.href = URL.createObjectURL(picture);
  link.download = `alignments.${extension}`;
  link.click();
}

async function savePng(explorer: Explorer): Promise<void> {
  const image = new Image();
  image.src = URL.createObjectURL(pictureOf(explorer));
  await image.decode();
  const canvas = make("canvas");
  canvas.width = PNG_SCALE * image.width;
  canvas.height = PNG_SCALE * image.height;
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  canvas.toBlob((png) => {
    if (png) download(png, "png");
  });
}

export function addSaving(explorer: Explorer): void {
  onClick("save-svg", () => {
    download(pictureOf(explorer), "svg");
  });
  onClick("save-png", () => void savePng(explorer));
}
