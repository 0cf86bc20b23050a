// Holds the view, and keeps the figure and the address in step with it.

import { addressOf, viewAt } from "./address";
import { byId } from "./dom";
import { Figure, screenMedium } from "./figure";
import type { Model } from "./model";
import { type ChangeView, confined, type View } from "./view";

/** Browsers limit how often a page may change its address, so a drag changes it only once it rests. */
const ADDRESS_DELAY_MS = 150;
const LEAST_WIDTH = 280;

export class Explorer {
  readonly frame = byId("figure", HTMLElement);
  readonly svg = byId("drawing", SVGSVGElement);
  readonly figure: Figure;
  view: View;
  private readonly listeners: ((view: View) => void)[] = [];
  private drawnWidth = 0;
  private drawingIsDue = false;
  private addressTimer = 0;

  constructor(readonly model: Model) {
    this.figure = new Figure(model);
    this.view = this.confine(viewAt(location.hash, model));
    window.addEventListener("hashchange", () => {
      clearTimeout(this.addressTimer);
      this.view = this.confine(viewAt(location.hash, model));
      this.drawSoon();
    });
    new ResizeObserver(() => {
      if (this.width() !== this.drawnWidth) this.drawSoon();
    }).observe(this.frame);
  }

  readonly change: ChangeView = (change, kind) => {
    clearTimeout(this.addressTimer);
    if (kind === "jump") history.replaceState(null, "", addressOf(this.view, this.model));
    this.view = this.confine({ ...this.view, ...change });
    const address = addressOf(this.view, this.model);
    if (kind !== "jump") {
      this.addressTimer = setTimeout(() => {
        if (address !== (location.hash || "#")) history.replaceState(null, "", address);
      }, ADDRESS_DELAY_MS);
    } else if (address !== (location.hash || "#")) {
      history.pushState(null, "", address);
    }
    this.drawSoon();
  };

  /** The listener is called after each drawing. */
  listen(listener: (view: View) => void): void {
    this.listeners.push(listener);
  }

  width(): number {
    return Math.max(this.frame.clientWidth, LEAST_WIDTH);
  }

  draw(): void {
    this.drawingIsDue = false;
    this.drawnWidth = this.width();
    this.figure.draw(this.view, screenMedium(this.svg, this.drawnWidth));
    for (const listener of this.listeners) listener(this.view);
    this.frame.removeAttribute("aria-busy");
  }

  private drawSoon(): void {
    if (this.drawingIsDue) return;
    this.drawingIsDue = true;
    this.frame.setAttribute("aria-busy", "true");
    requestAnimationFrame(() => {
      this.draw();
    });
  }

  private confine(view: View): View {
    const { target, queryAsGiven } = this.model;
    return {
      ...view,
      target: confined(view.target, target.whole),
      query: confined(view.query, queryAsGiven.whole),
    };
  }
}
