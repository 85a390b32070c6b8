import { commandsOf, features } from "../commands/index.js";
import { adoptInterface } from "../commands/surroundings/interfaces.js";
import { primaryOfSecondary } from "../commands/surroundings/lags.js";
import { listedPorts } from "../commands/surroundings/ports.js";
import { invalidInput, Refusal, SimulatorError } from "../errors.js";
import { resolveInventory, type InventoryOptions } from "../inventory.js";
import type { BlockLoader } from "../shell/feature.js";
import { fallThrough, globalMode, type Mode } from "../shell/modes.js";
import { indentOf, isComment, settingsOf, splitBlocks, type Block, type Line } from "./blocks.js";
import { Configuration } from "./configuration.js";
import { earliestGapOf, gapAfter, laterOf, type Gap, type Section } from "./layout.js";

export class RefusedLine extends SimulatorError {
  constructor(
    readonly line: Line,
    source: string,
    reason: string,
  ) {
    super(`The router refuses line ${line.number} of ${source}, "${line.text}": ${reason}`);
  }
}

/**
 * Reads running-config text. `source` says in an error where the text came from.
 * The lines whose numbers are in `unchecked` are kept as text, whatever they say.
 */
export function loadConfiguration(
  text: string,
  options: InventoryOptions,
  source: string,
  unchecked: ReadonlySet<number> = new Set(),
): Configuration {
  const blocks = splitBlocks(text);
  const headers = blocks.map(({ header }) => header.text);
  const config = new Configuration(resolveInventory(options, headers), features);
  new Loader(config, source, unchecked).load(blocks);
  return config;
}

/** Leaves out the lines of VRRP blocks. VRRP has a `priority` line too, which is not QoS. */
function outsideVrrp(lines: readonly Line[]): Line[] {
  let vrrpIndent = Infinity;
  return lines.filter(({ raw, text }) => {
    if (indentOf(raw) > vrrpIndent) return false;
    vrrpIndent = /\bvrid\b/.test(text) ? indentOf(raw) : Infinity;
    return true;
  });
}

class Loader implements BlockLoader {
  private gap: Gap = "lags";
  private blocks: readonly Block[] = [];
  // Objects are defined before anything is bound to them, wherever they stand in the text.
  private readonly definitions: (() => void)[] = [];
  private readonly bindings: (() => void)[] = [];
  private readonly postponed: (() => void)[] = [];

  constructor(
    private readonly config: Configuration,
    private readonly source: string,
    private readonly unchecked: ReadonlySet<number>,
  ) {}

  load(blocks: readonly Block[]): void {
    this.blocks = blocks;
    for (const block of blocks) this.classify(block);
    for (const work of [...this.definitions, ...this.bindings]) work();
    for (const work of this.postponed.toReversed()) work();
  }

  claim(line: Line, mode: Mode): boolean {
    if (!this.isClaimed(line, mode)) return false;
    this.bindings.push(() => this.run(line, [mode]));
    return true;
  }

  check(line: Line, rule: (text: string) => void): void {
    if (!this.unchecked.has(line.number)) this.atLine(line, () => rule(line.text));
  }

  private isClaimed({ number, text }: Line, mode?: Mode): boolean {
    if (this.unchecked.has(number)) return false;
    const positive = text.replace(/^no /, "");
    return features.some(({ claims, claimsIn, family, keptOnOtherFamily }) => {
      if (keptOnOtherFamily && family !== this.config.inventory.family) return false;
      return claims?.test(positive) === true || (mode && claimsIn?.[mode.name]?.test(positive));
    });
  }

  private classify(block: Block): void {
    const { header, body } = block;
    if (header.text.startsWith("interface ")) {
      this.classifyInterface(block);
    } else if (this.isClaimed(header)) {
      const { gap } = this;
      const queue = /^(no )?(qos|ip|ipv6) /.test(header.text) ? this.bindings : this.definitions;
      queue.push(() => this.runBlock(block, gap));
    } else if (!this.adopt(block)) {
      this.gap = laterOf(this.gap, earliestGapOf(header.text));
      for (const { raw } of [header, ...body]) this.config.keptAt(this.gap).push(raw);
      return;
    }
    for (const { raw } of body.filter(isComment)) this.config.keptAt(this.gap).push(raw);
  }

  private adopt(block: Block): boolean {
    return features.some((feature) => {
      const section = feature.adopt?.(this.config, block, this);
      if (section) this.movePast(section);
      return section !== undefined;
    });
  }

  private movePast(section: Section): void {
    this.gap = laterOf(this.gap, gapAfter(section));
  }

  private classifyInterface(block: Block): void {
    const settings = settingsOf(block);
    const claimed = new Set(
      this.unchecked.has(block.header.number) ? [] : outsideVrrp(settings).filter((line) => this.isClaimed(line)),
    );
    const kept = settings.filter((line) => !claimed.has(line));
    adoptInterface(this.config, { header: block.header, body: kept });
    this.movePast("interfaces");
    this.bindings.push(() => {
      for (const { text } of kept) features.forEach((feature) => feature.onKeptLine?.(this.config, text));
      // Enter the interface only if it has QoS. Entering would be refused for an absent card or a LAG's secondary port.
      const own = [...claimed].filter(({ text }) => !this.isCopyOfPrimary(block, text));
      if (own.length === 0) return;
      const mode = this.run(block.header, [globalMode]);
      for (const line of own) this.run(line, [mode]);
    });
  }

  /** Whether a secondary port's line only repeats its primary's. A configuration may show these on every LAG member. */
  private isCopyOfPrimary({ header }: Block, text: string): boolean {
    if (!/^(priority|drop-precedence|qos-tos|qos multicast (shaper|flow))/.test(text)) return false;
    const primary = primaryOfSecondary(this.config, listedPorts([header.text])[0] ?? "");
    const ofPrimary = this.blocks.filter(
      (block) => primary !== undefined && block.header.text === `interface ethernet ${primary}`,
    );
    return ofPrimary.some(({ body }) => body.some((line) => line.text === text));
  }

  private runBlock(block: Block, gap: Gap): void {
    const outer = this.run(block.header, [globalMode]);
    let mode = outer;
    let modeIndent = 0;
    for (const line of settingsOf(block)) {
      if (this.isClaimed(line, mode)) {
        const next = this.run(line, fallThrough(mode).slice(0, fallThrough(mode).indexOf(outer) + 1));
        if (next !== mode) modeIndent = indentOf(line.raw);
        mode = next;
      } else {
        if (indentOf(line.raw) <= modeIndent) mode = outer;
        if (mode === globalMode) this.config.keptAt(gap).push(line.text);
        else this.config.keptIn(mode).push(line.raw);
      }
    }
  }

  /** Runs one line, and returns the mode that the next line is in. */
  private run(line: Line, modes: readonly Mode[]): Mode {
    return this.atLine(line, () => {
      const found = commandsOf(this.config.inventory.family).find(modes, line.text);
      if ("refusal" in found) throw found.refusal();
      if (!("configure" in found.command)) throw invalidInput(line.text);
      let next = found.mode;
      found.command.configure({
        config: this.config,
        args: found.args,
        mode: found.mode,
        print: () => undefined,
        enter: (entered) => (next = entered),
        discardModes: (...discarded) => discarded.forEach((mode) => this.config.forget(mode)),
        afterLoad: (work) => this.postponed.push(() => this.atLine(line, work)),
      });
      return next;
    });
  }

  private atLine<Result>(line: Line, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw error instanceof Refusal ? new RefusedLine(line, this.source, error.reason) : error;
    }
  }
}
