import { quote } from "../../diagnostics/diagnostics.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { firstFew, groupBy } from "../../values/collections.js";

const MOST_LISTED = 10;

/** Tariffs or devices, as another system names them: in any case, as long as that leaves no doubt. */
export class Names<Item extends { readonly name: string }> {
  private readonly exact: ReadonlyMap<string, Item>;
  private readonly folded: ReadonlyMap<string, readonly Item[]>;

  constructor(
    private readonly noun: string,
    items: readonly Item[],
  ) {
    this.exact = new Map(items.map((item) => [item.name, item]));
    this.folded = groupBy(items, ({ name }) => name.toLowerCase());
  }

  find(name: string): Item | undefined {
    const exact = this.exact.get(name);
    if (exact) return exact;
    const [only, other] = this.folded.get(name.toLowerCase()) ?? [];
    return other ? undefined : only;
  }

  missing(name: string): { message: string; hint: () => string } {
    const hint = (): string => {
      const names = [...this.exact.keys()];
      const known = names.length > 0 ? `The policy has ${firstFew(names, MOST_LISTED)}. ` : "";
      const cure = `Define it under "${this.noun}s". If another file does, pass the folder that holds both files.`;
      return didYouMean(name, names) ?? known + cure;
    };
    return { message: `There is no ${this.noun} ${quote(name)}.`, hint };
  }
}
