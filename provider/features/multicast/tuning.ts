import { forms } from "../../../schema/resources/command-forms.js";
import { quote } from "../../../schema/diagnostics/diagnostics.js";
import { namePattern } from "../../../schema/values/names.js";
import type { MulticastTuningSpec } from "../../../schema/resources/multicast.js";
import type { ResourceType } from "../../model/feature.js";
import { GLOBAL_SCOPE } from "../../model/scope.js";
import { type Setting, settingKind } from "../../model/setting.js";

const tokenSyntax = new RegExp(namePattern);

const isToken = (token: number | string): boolean =>
  tokenSyntax.test(String(token)) && (typeof token === "string" || Number.isSafeInteger(token));

interface Tuning extends Setting {
  readonly keyword: string;
  readonly operands: readonly string[];
}

export const tuningKind = settingKind<Tuning>({
  key: ({ keyword }) => `qos-multicast ${keyword}`,
  line: ({ keyword, operands }) => ["qos-multicast", keyword, ...operands].join(" "),
  form: () => forms.multicastTuning,
  read(words, scope, reader) {
    if (scope.kind !== "global" || !words.take("qos-multicast", 6)) return undefined;
    const keyword = words.word("a keyword");
    const operands = words.next === undefined ? [] : words.rest.split(" ");
    // A command may have a line for each traffic class. Only one a keyword can be told from its replacement.
    const earlier = reader.get(tuningKind, `qos-multicast ${keyword}`);
    if (earlier && !words.text.startsWith("no") && earlier.operands.join() !== operands.join()) {
      reader.belongsTo(tuningKind.key(earlier));
      return undefined;
    }
    while (words.next !== undefined) words.word("an operand");
    return { scope, keyword, operands };
  },
});

export const tuningResource: ResourceType<MulticastTuningSpec> = {
  name: "MulticastTuning",

  compile({ commands }, out) {
    for (const [keyword, written] of Object.entries(commands)) {
      const [at, operands] = [["commands", keyword], written.map(String)];
      const unsafe = [keyword, ...written].find((token) => !isToken(token));
      if (unsafe === undefined) out.add(tuningKind, { scope: GLOBAL_SCOPE, keyword, operands }, at);
      else
        out.report(
          "INVALID_NAME",
          at,
          `${quote(unsafe)} is not one word or a whole number.`,
          "Use letters, digits and _ . : + / @ -.",
        );
    }
  },

  import({ qos }) {
    const write = (operand: string): number | string =>
      /^(0|[1-9]\d{0,14})$/.test(operand) ? Number(operand) : operand;
    const commands = qos.all(tuningKind).map(({ keyword, operands }) => [keyword, operands.map(write)] as const);
    return commands.length > 0 ? [{ name: "tuning", spec: { commands: Object.fromEntries(commands) } }] : [];
  },
};
