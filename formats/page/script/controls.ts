// The buttons, filters and switches round the figure, and the lines that say what it shows.

import { describe } from "./details";
import { button, byId, onClick } from "./dom";
import type { Explorer } from "./explorer";
import { showingAlignment } from "./follow";
import { counted, parseBases, windowText, withCommas } from "./format";
import { PANELS, queryLayout, type View, zoomedView } from "./view";

function addSwitch(
  explorer: Explorer,
  id: string,
  isOn: (view: View) => boolean,
  turned: (on: boolean, view: View) => Partial<View>,
): void {
  const input = byId(id, HTMLInputElement);
  input.addEventListener("change", () => {
    explorer.change(turned(input.checked, explorer.view));
  });
  explorer.listen((view) => (input.checked = isOn(view)));
}

function addLimit(
  explorer: Explorer,
  id: string,
  key: "minLength" | "minIdentity",
  parse: (text: string) => number,
) {
  const input = byId(id, HTMLInputElement);
  const typed = () => (input.value.trim() === "" ? 0 : parse(input.value));
  input.addEventListener("input", () => {
    input.setAttribute("aria-invalid", String(Number.isNaN(typed())));
    if (!Number.isNaN(typed())) explorer.change({ [key]: typed() });
  });
  explorer.listen((view) => {
    if (typed() !== view[key] && !Number.isNaN(typed())) input.value = view[key] > 0 ? String(view[key]) : "";
  });
}

/** A window within one record stays on the same bases. A wider one has no like in the other order. */
function rearranged({ model }: Explorer, arranged: boolean, view: View): Partial<View> {
  const place = queryLayout(model, view).placeOf(view.query);
  const layout = queryLayout(model, { arranged });
  return { arranged, query: place ? layout.onAxis(place) : layout.whole };
}

function addStatus(explorer: Explorer): void {
  const { model, figure } = explorer;
  const [status, selection] = [byId("status", HTMLElement), byId("selection", HTMLElement)];
  let described: number | null = null;
  explorer.listen((view) => {
    const { selected } = view;
    const [target, query] = [
      windowText(view.target, model.target),
      windowText(view.query, queryLayout(model, view)),
    ];
    const count = `${withCommas(figure.scene.countInView())} of ${counted(model.alignments.count, "alignment")}`;
    status.textContent = `${count} in view. Target: ${target}. Query: ${query}.`;
    if (selected === described) return;
    described = selected;
    if (selected === null) {
      selection.replaceChildren();
      return;
    }
    const zoomTo = () => {
      explorer.change(showingAlignment(model, explorer.view, selected), "jump");
    };
    selection.replaceChildren(describe(model, selected), button("Zoom to it", zoomTo));
  });
}

export function addControls(explorer: Explorer): void {
  const { model, change } = explorer;
  const actions: Record<string, () => Partial<View>> = {
    "zoom-in": () => zoomedView(explorer.view, 2),
    "zoom-out": () => zoomedView(explorer.view, 0.5),
    "show-all": () => ({ target: model.target.whole, query: model.queryAsGiven.whole, marked: null }),
  };
  for (const [id, action] of Object.entries(actions)) {
    onClick(id, () => {
      change(action(), id === "show-all" ? "jump" : undefined);
    });
  }
  const colour = byId("colour", HTMLSelectElement);
  colour.addEventListener("change", () => {
    change({ colour: colour.value === "identity" ? "identity" : "strand" });
  });
  explorer.listen((view) => (colour.value = view.colour));

  addLimit(explorer, "min-length", "minLength", parseBases);
  addLimit(explorer, "min-identity", "minIdentity", (text) =>
    Number(text.replace("%", "").replace(",", ".")),
  );
  addSwitch(
    explorer,
    "best-only",
    (view) => view.bestOnly,
    (bestOnly) => ({ bestOnly }),
  );
  addSwitch(
    explorer,
    "arranged",
    (view) => view.arranged,
    (on, view) => rearranged(explorer, on, view),
  );
  for (const panel of PANELS) {
    addSwitch(
      explorer,
      `show-${panel}`,
      (view) => !view.hidden.includes(panel),
      (on, view) => ({
        hidden: PANELS.filter((other) => (other === panel ? !on : view.hidden.includes(other))),
      }),
    );
  }
  addStatus(explorer);
}
