import { byId, element } from "./dom.js";

const frame = byId<HTMLIFrameElement>("report");

// The frame grows with its report, so that the page has one scroll bar.
frame.addEventListener("load", () => {
  const body = frame.contentDocument!.body;
  const fit = (): void => void (frame.style.height = `${body.offsetHeight + 2}px`);
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(body);
});

export function say(status: string): void {
  byId("status").textContent = status;
}

export function clearOutput(): void {
  frame.hidden = true;
  byId("downloads").replaceChildren();
}

/** Shows a report, under a button for each file on offer. */
export function showOutput(
  report: string,
  files: readonly { name: string; label: string }[],
  onDownload: (name: string) => void,
): void {
  frame.srcdoc = report;
  frame.hidden = false;
  byId("downloads").replaceChildren(
    ...files.map(({ name, label }) =>
      element("button", { type: "button", onclick: () => onDownload(name) }, label),
    ),
  );
}

/** Hands the browser a file to save. */
export function save(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
