const SCHEMAS = "http://schemas.openxmlformats.org";
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = "application/vnd.openxmlformats";
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

export const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;

/** Places in the list `cellXfs` below. */
export const STYLE = { plain: 0, heading: 1, date: 2, wrapped: 3 } as const;

const STYLES = [
  `<styleSheet xmlns="${MAIN}">`,
  '<numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy-mm-dd"/></numFmts>',
  '<fonts count="2"><font><sz val="10"/><name val="Arial"/></font>',
  '<font><b/><sz val="10"/><name val="Arial"/></font></fonts>',
  '<fills count="3"><fill><patternFill patternType="none"/></fill>',
  '<fill><patternFill patternType="gray125"/></fill>',
  '<fill><patternFill patternType="solid"><fgColor rgb="FFE4EBF2"/></patternFill></fill></fills>',
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
  '<cellXfs count="4"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" applyAlignment="1">',
  '<alignment vertical="top"/></xf>',
  '<xf numFmtId="0" fontId="1" fillId="2" borderId="0" applyFont="1" applyFill="1"/>',
  '<xf numFmtId="164" fontId="0" fillId="0" borderId="0" applyNumberFormat="1"/>',
  '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" applyAlignment="1">',
  '<alignment wrapText="1" vertical="top"/></xf></cellXfs>',
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
].join("");

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => ENTITIES[mark]);
}

function relationsXml(targets: readonly { path: string; kind: string }[]): string {
  const tags = targets.map(
    ({ path, kind }, i) =>
      `<Relationship Id="rId${i + 1}" Type="${RELATIONS}/${kind}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${tags.join("")}</Relationships>`;
}

function contentTypesXml(parts: readonly { path: string; kind: string }[]): string {
  return [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    `<Default Extension="rels" ContentType="${CONTENT}-package.relationships+xml"/>`,
    '<Default Extension="xml" ContentType="application/xml"/>',
    ...[{ path: "workbook.xml", kind: "sheet.main" }, ...parts].map(
      ({ path, kind }) =>
        `<Override PartName="/xl/${path}" ContentType="${CONTENT}-officedocument.spreadsheetml.${kind}+xml"/>`,
    ),
    "</Types>",
  ].join("");
}

/** Every file of a workbook, as its path and text, around its sheets' XML and its escaped strings. */
export function workbookParts(
  names: readonly string[],
  worksheets: readonly string[],
  strings: readonly string[],
): [string, string][] {
  const items = strings.map((text) => `<si><t xml:space="preserve">${text}</t></si>`);
  const shared = `<sst xmlns="${MAIN}">${items.join("")}</sst>`;
  const parts = [
    ...worksheets.map((xml, i) => ({
      path: `worksheets/sheet${i + 1}.xml`,
      kind: "worksheet",
      xml,
    })),
    { path: "styles.xml", kind: "styles", xml: STYLES },
    { path: "sharedStrings.xml", kind: "sharedStrings", xml: shared },
  ];
  const tabs = names.map(
    (name, i) => `<sheet name="${escapeXml(name)}" sheetId="${i + 1}" r:id="rId${i + 1}"/>`,
  );
  const workbook = `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${tabs.join("")}</sheets></workbook>`;
  return [
    ["[Content_Types].xml", contentTypesXml(parts)],
    ["_rels/.rels", relationsXml([{ path: "xl/workbook.xml", kind: "officeDocument" }])],
    ["xl/workbook.xml", workbook],
    ["xl/_rels/workbook.xml.rels", relationsXml(parts)],
    ...parts.map(({ path, xml }) => [`xl/${path}`, xml]),
  ].map(([path, xml]) => [path, DECLARATION + xml]);
}
