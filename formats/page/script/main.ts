// Starts the report's figure, and joins its controls to it.

import "./licences";

import { addControls } from "./controls";
import { byId, make } from "./dom";
import { Explorer } from "./explorer";
import { showingTarget } from "./follow";
import { addKeyboardControls } from "./keyboard";
import { addLocators } from "./locator";
import { readModel } from "./model";
import { readPayload } from "./payload";
import { addPointerControls } from "./pointer";
import { addSaving } from "./save";
import { addTables } from "./tables";

/** The address holds the view, so a link to a section scrolls there and leaves the address alone. */
function addSectionLinks(): void {
  for (const heading of document.querySelectorAll("h2")) {
    const link = make("a", heading.textContent ?? "");
    link.href = `#${heading.id}`;
    link.addEventListener("click", (event) => {
      event.preventDefault();
      heading.tabIndex = -1;
      heading.focus();
      heading.scrollIntoView();
    });
    document.querySelector("nav")?.append(link);
  }
}

async function start(): Promise<void> {
  const model = readModel(await readPayload());
  const explorer = new Explorer(model);
  if (model.firstWindow && location.hash === "")
    explorer.change(showingTarget(model, explorer.view, model.target.onAxis(model.firstWindow)));
  for (const add of [addControls, addLocators, addPointerControls, addKeyboardControls, addSaving, addTables])
    add(explorer);
  addSectionLinks();
  explorer.draw();
}

start().catch((error: unknown) => {
  byId("status", HTMLElement).textContent =
    `The figure cannot be shown. The file may be cut short, or the browser too old (${String(error)}).`;
  throw error;
});
