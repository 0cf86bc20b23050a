// The mouse and the fingers: zooming, dragging, drawing a box, and pointing at alignments.

import { clientPoint, event as currentEvent, select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";

import { describe } from "./details";
import { byId } from "./dom";
import type { Explorer } from "./explorer";
import { showingTarget } from "./follow";
import { lengthOf, type Span } from "./layout";
import { panned, zoomed } from "./view";

/** d3 tells each gesture as a transform of pixels. Its change since the last event is applied to the windows. */
function addZoom(explorer: Explorer): void {
  const { figure, frame, svg } = explorer;
  let last = zoomIdentity;
  let inDotPlot = false;
  const behaviour = zoom<HTMLElement, unknown>()
    .duration(0)
    .clickDistance(3)
    .filter(() => {
      const event = currentEvent as MouseEvent | TouchEvent;
      // Until the figure is clicked, the wheel and a single finger scroll the page as they do elsewhere.
      const scrolls =
        "touches" in event ? event.touches.length === 1 : event.type === "wheel" && !event.ctrlKey;
      if (scrolls && document.activeElement !== frame) return false;
      const [x, y] = clientPoint(svg, "touches" in event ? event.touches[0] : event);
      inDotPlot = figure.panelAt(x, y) === "dots";
      return "touches" in event || (event.button === 0 && !(event.shiftKey && event.type === "mousedown"));
    })
    .on("zoom", () => {
      const { transform } = currentEvent as D3ZoomEvent<HTMLElement, unknown>;
      const factor = transform.k / last.k;
      const shift = { x: transform.x - factor * last.x, y: transform.y - factor * last.y };
      last = transform;
      const box = figure.boxes.dots ?? figure.boxes.identity ?? figure.boxes.ribbons;
      if (!box) return;
      // A zoom keeps one pixel where it is, and a drag moves all alike.
      const moved = (window: Span, by: number, start: number, size: number) =>
        factor === 1
          ? panned(window, -by / size)
          : zoomed(window, factor, (by / (1 - factor) - start) / size);
      const target = moved(explorer.view.target, shift.x, box.left, box.width);
      // Below the dot plot there is no height to go by, so the query's window goes where the target's leads.
      if (inDotPlot)
        explorer.change({
          target,
          query: moved(explorer.view.query, shift.y, box.top + box.height, -box.height),
        });
      else explorer.change({ target });
    })
    .on("end", () => {
      if (!inDotPlot && last !== zoomIdentity)
        explorer.change(showingTarget(explorer.model, explorer.view, explorer.view.target));
      // Each gesture starts afresh, so that the transform never grows past what a number can hold.
      select(frame).property("__zoom", (last = zoomIdentity));
    });
  select(frame).call(behaviour).style("touch-action", null);
}

/** A drag with Shift held draws a box to zoom into. */
function addBoxZoom(explorer: Explorer): void {
  const { figure, frame, svg } = explorer;
  const outline = byId("box", HTMLElement);
  frame.addEventListener("pointerdown", (down) => {
    const [x0, y0] = clientPoint(svg, down);
    const panel = figure.panelAt(x0, y0);
    const box = panel && figure.boxes[panel];
    if (!down.shiftKey || !box) return;
    const corners = (event: PointerEvent) => {
      const [x, y] = clientPoint(svg, event);
      const within = (value: number, start: number, size: number) =>
        Math.min(Math.max(value, start), start + size);
      const [top, bottom] = panel === "dots" ? [Math.min(y, y0), Math.max(y, y0)] : [-Infinity, Infinity];
      return {
        left: within(Math.min(x, x0), box.left, box.width),
        right: within(Math.max(x, x0), box.left, box.width),
        top: within(top, box.top, box.height),
        bottom: within(bottom, box.top, box.height),
      };
    };
    const part = (window: Span, from: number, to: number) => ({
      begin: window.begin + from * lengthOf(window),
      end: window.begin + to * lengthOf(window),
    });
    frame.setPointerCapture(down.pointerId);
    frame.onpointermove = (event) => {
      const { left, right, top, bottom } = corners(event);
      outline.hidden = false;
      outline.style.cssText = `left:${left}px;top:${top}px;width:${right - left}px;height:${bottom - top}px`;
    };
    frame.onpointerup = frame.onpointercancel = (event) => {
      frame.onpointermove = frame.onpointerup = frame.onpointercancel = null;
      outline.hidden = true;
      const { left, right, top, bottom } = corners(event);
      if (event.type !== "pointerup" || right - left < 4 || bottom - top < 4) return;
      const { view, model } = explorer;
      const target = part(view.target, (left - box.left) / box.width, (right - box.left) / box.width);
      const query = part(view.query, 1 - (bottom - box.top) / box.height, 1 - (top - box.top) / box.height);
      explorer.change(panel === "dots" ? { target, query } : showingTarget(model, view, target), "jump");
    };
  });
}

function addPointing(explorer: Explorer): void {
  const { figure, frame, svg } = explorer;
  const tip = byId("tip", HTMLElement);
  const alignmentAt = (event: MouseEvent) => figure.alignmentAt(...clientPoint(svg, event), event.target);
  frame.addEventListener("mousemove", (event) => {
    const index = event.buttons === 0 ? alignmentAt(event) : null;
    tip.hidden = index === null;
    if (index === null) return;
    tip.replaceChildren(describe(explorer.model, index));
    const [x, y] = clientPoint(svg, event);
    tip.style.left = `${Math.max(0, Math.min(x + 14, frame.clientWidth - tip.offsetWidth))}px`;
    tip.style.top = `${y + 18}px`;
  });
  frame.addEventListener("mouseleave", () => (tip.hidden = true));
  explorer.listen(() => (tip.hidden = true));
  frame.addEventListener("click", (event) => {
    frame.focus({ preventScroll: true });
    if (!event.shiftKey) explorer.change({ selected: alignmentAt(event) });
  });
}

export function addPointerControls(explorer: Explorer): void {
  addZoom(explorer);
  addBoxZoom(explorer);
  addPointing(explorer);
}
