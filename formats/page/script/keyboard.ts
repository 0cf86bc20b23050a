// The keys that work while the figure has the focus.

import type { Explorer } from "./explorer";
import { showingAlignment, showingTarget } from "./follow";
import { confined, panned, type View, zoomedView } from "./view";

const PAN_SHARE = 0.2;

/** The alignment in view that comes after the selected one along the target, or before it. */
function neighbour({ figure, view }: Explorer, step: 1 | -1): number | null {
  const inView = figure.scene.inView();
  const inOrder = step === 1 ? inView : inView.slice().reverse();
  if (inOrder.length === 0) return null;
  const { selected } = view;
  return inOrder.find((index) => selected === null || (index - selected) * step > 0) ?? inOrder[0];
}

function changeFor({ key, shiftKey }: KeyboardEvent, explorer: Explorer): Partial<View> | null {
  const { view, model } = explorer;
  switch (key) {
    case "ArrowLeft":
    case "ArrowRight": {
      const target = confined(
        panned(view.target, key === "ArrowLeft" ? -PAN_SHARE : PAN_SHARE),
        model.target.whole,
      );
      return shiftKey || view.hidden.includes("dots") ? showingTarget(model, view, target) : { target };
    }
    case "ArrowDown":
    case "ArrowUp":
      return { query: panned(view.query, key === "ArrowDown" ? -PAN_SHARE : PAN_SHARE) };
    case "+":
    case "=":
      return zoomedView(view, 2);
    case "-":
      return zoomedView(view, 0.5);
    case "0":
      return { target: model.target.whole, query: model.queryAsGiven.whole };
    case "n":
    case "p":
      return { selected: neighbour(explorer, key === "n" ? 1 : -1) };
    case "Enter":
      return view.selected === null ? null : showingAlignment(model, view, view.selected);
    case "Escape":
      return { selected: null, marked: null };
    default:
      return null;
  }
}

export function addKeyboardControls(explorer: Explorer): void {
  explorer.frame.addEventListener("keydown", (event) => {
    const change = event.ctrlKey || event.metaKey || event.altKey ? null : changeFor(event, explorer);
    if (!change) return;
    event.preventDefault();
    explorer.change(change, event.key === "Enter" || event.key === "0" ? "jump" : undefined);
  });
}
