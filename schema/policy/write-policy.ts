import { Document, isCollection, isMap, isPair, isScalar, visit } from "yaml";
import type { PolicyFile } from "./policy-file.js";

const LONGEST_ONE_LINER = 110;

/** Laid out as a person would: lists of values and small entries on one line, numbers as plain keys. */
export function writePolicy(policy: PolicyFile): string {
  const document = new Document(policy, { aliasDuplicateObjects: false });
  visit(document, {
    Pair(_, { key }) {
      if (isScalar(key) && /^(0|[1-9]\d{0,8})$/.test(String(key.value))) key.value = Number(key.value);
    },
    Seq(_, list) {
      list.flow = !list.items.some(isCollection);
    },
    Map(_, map, ancestors) {
      const isEntry = ancestors.filter(isMap).length >= 4;
      const isFlat = map.items.every(
        ({ value }) => !isCollection(value) || (!isMap(value) && !value.items.some(isCollection)),
      );
      // A table has a line for each row, so that a change to one customer is a change to one line.
      const parent = ancestors.at(-1);
      const isTable = isPair(parent) && isScalar(parent.key) && parent.key.value === "vlans";
      map.flow = isEntry && isFlat && !isTable && JSON.stringify(map).length <= LONGEST_ONE_LINER;
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
