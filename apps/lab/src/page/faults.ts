import type { ShownFault } from "../engine/refusal.js";
import { byId, element } from "./dom.js";
import type { Control } from "./fields.js";

export function clearFaults(): void {
  for (const fault of document.querySelectorAll(".fault")) fault.remove();
  for (const control of document.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-describedby");
  }
}

function controlAt(path: ShownFault["path"] = []): Control | undefined {
  const controls = byId("form").querySelectorAll<Control>("[name]");
  return [...controls].find(({ name }) => name === path.join("."));
}

/** Shows each fault beside its field, or else in the element `elsewhere`, and goes to the first. */
export function showFaults(faults: readonly ShownFault[], elsewhere: string): void {
  faults.forEach(({ path, place, message, excerpt }, index) => {
    const note = element("p", { className: "fault", id: `fault-${index}` });
    const control = controlAt(path);
    if (!control) {
      note.append(place ? `${place}: ${message}` : message);
      if (excerpt) note.append(element("code", {}, excerpt));
      byId(elsewhere).append(note);
      return;
    }
    note.append(message.charAt(0).toUpperCase() + message.slice(1));
    control.closest("label")?.after(note);
    control.setAttribute("aria-invalid", "true");
    control.setAttribute("aria-describedby", note.id);
    control.closest("details")?.setAttribute("open", "");
  });
  document.querySelector<Control>("[aria-invalid]")?.focus();
}
