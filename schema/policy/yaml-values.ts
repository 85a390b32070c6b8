import { isMap, isScalar, isSeq, type Scalar } from "yaml";
import type { Expectation } from "../validation/coercion.js";
import { startOf, type YamlSource } from "./yaml-source.js";
import { CURLY_QUOTE, STRAIGHTEN_QUOTES } from "./yaml-syntax.js";
import type { YamlTree } from "./yaml-tree.js";

/** Turns nodes into values, each as the schema wants it in the place where it is used. */
export class YamlValues {
  /** Lets the aliases of an anchor share one value. */
  private readonly built = new Map<unknown, { expected: Expectation; value: unknown }>();
  private readonly reported = new Set<Scalar>();

  constructor(
    private readonly source: YamlSource,
    private readonly tree: YamlTree,
  ) {}

  valueOf(place: unknown, expected: Expectation): unknown {
    const node = this.tree.follow(place);
    if (isScalar(node)) return this.scalar(node, expected);
    const known = this.built.get(node);
    if (known?.expected === expected) return known.value;
    const value = this.collection(node, expected);
    this.built.set(node, { expected, value });
    return value;
  }

  private collection(node: unknown, expected: Expectation): unknown {
    if (isSeq(node)) {
      const { ofItems } = expected;
      return node.items.map((item) => this.valueOf(item, ofItems));
    }
    if (!isMap(node)) return null;
    return Object.fromEntries(
      [...this.tree.entries(node)].map(([name, { key, value }]) => {
        const ofValue = expected.at(name);
        if (isScalar(key)) this.checkQuotes(key, ofValue.exists);
        return [name, this.valueOf(value, ofValue)];
      }),
    );
  }

  private scalar(node: Scalar, expected: Expectation): unknown {
    const written = node.source ?? "";
    this.checkQuotes(node, expected.takesFreeText);
    // Dates and binary data are text to a policy.
    const isPrimitive = node.value === null || typeof node.value === "number" || typeof node.value === "boolean";
    const value = expected.coerce(isPrimitive ? node.value : written, written);
    if (typeof value === "number" && /^0\d+$/.test(written) && value !== Number(written) && this.isFirstReport(node)) {
      const message = `Under "%YAML 1.1", ${written} is octal and means ${value}.`;
      const hint = `Write ${value} or ${Number(written)}, whichever you mean.`;
      this.source.report("warning", "OCTAL_NUMBER", message, hint, startOf(node));
    }
    return value;
  }

  /** Only a warning where the schema would take the text, since the quotes may be intended. */
  private checkQuotes(node: Scalar, isValid: boolean): void {
    if (node.type !== "PLAIN" || !CURLY_QUOTE.test(node.source?.charAt(0) ?? "") || !this.isFirstReport(node)) return;
    const message = "YAML takes curly quotes as part of the text.";
    this.source.report(isValid ? "warning" : "error", "CURLY_QUOTES", message, STRAIGHTEN_QUOTES, startOf(node));
  }

  private isFirstReport(node: Scalar): boolean {
    if (this.reported.has(node)) return false;
    this.reported.add(node);
    return true;
  }
}
