import { Document, isCollection, isPair, visit } from "yaml";

/** Data as YAML, with the innermost lists and objects on one line each. */
export function yamlText(document: unknown): string {
  const yaml = new Document(document, { aliasDuplicateObjects: false });
  visit(yaml, {
    Collection(_key, node) {
      node.flow = !node.items.some((item) => isCollection(isPair(item) ? item.value : item));
    },
  });
  return yaml.toString({ lineWidth: 100 });
}
