/** Plain text for a table's cell. Code spans stay as they are. */
function cell(text) {
  const parts = String(text ?? "")
    .replace(/\s+/g, " ")
    .split(/(`[^`]*`)/);
  const safe = parts.map((part, i) => (i % 2 ? part : part.replace(/[<{$*]/g, "\\$&")));
  return safe.join("").replaceAll("|", "\\|");
}

export function table(headings, rows) {
  const line = (cells) => `| ${cells.map(cell).join(" | ")} |`;
  return [headings, headings.map(() => "---"), ...rows].map(line).join("\n");
}

export function page(...blocks) {
  return `${blocks.flat().filter(Boolean).join("\n\n")}\n`;
}
