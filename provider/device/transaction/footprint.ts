import { blockOf, isShared } from "../../config/dialect/shapes.js";
import { groupBy } from "../../model/collections.js";
import {
  blockId,
  type ConfigDiff,
  diffConfigs,
  type PlacedLine,
  placeLines,
  withHeaders,
} from "../../config/config-diff.js";
import { isKnownOther, Suspect } from "../../config/resemblance.js";
import type { RunningConfig } from "../../config/running-config.js";
import type { TypedLine } from "../../config/typed-lines.js";
import { looksLikeQos } from "../../config/unread-line.js";

/** What a run has typed, and the objects that it answers for. */
export interface Work {
  readonly keys: ReadonlySet<string>;
  /** Those that an interrupted run had half made. The first read's text is no measure for them. */
  readonly inherited: ReadonlySet<string>;
  readonly taken: readonly TypedLine[];
  /** The old lines that an earlier read has shown to be our loss. The evidence for that may be undone by now. */
  readonly lost: Set<number>;
  readonly wasShown: (line: TypedLine) => boolean;
}

type Author = "us" | "unknown" | "others";

const firstWord = ({ text }: { readonly text: string }): string => text.replace(/^no /, "").split(" ")[0] ?? "";

/** Sorts the differences between two reads by who made them. */
export class Footprint {
  readonly ours: ConfigDiff;
  /** In a block that we entered, and neither known to be QoS nor known to be something else. */
  readonly doubtful: ConfigDiff;
  readonly others: ConfigDiff;
  /** `work.keys`, and the objects that the router seems to have dropped along with one that we removed. */
  readonly keys: ReadonlySet<string>;

  private readonly takenIn: ReadonlyMap<string, readonly TypedLine[]>;
  private readonly diff: ConfigDiff;

  constructor(
    private readonly was: RunningConfig,
    private readonly is: RunningConfig,
    private readonly work: Work,
  ) {
    this.takenIn = groupBy(
      work.taken.filter((line) => line.fit),
      (line) => line.blockId,
    );
    const { appeared, vanished } = diffConfigs(was, is);
    const isCompared = (config: RunningConfig) => (line: PlacedLine) => !work.inherited.has(keyOf(line, config) ?? "");
    this.diff = { appeared: appeared.filter(isCompared(is)), vanished: vanished.filter(isCompared(was)) };

    const dropped = this.diff.vanished.flatMap((line) => {
      const key = was.keysByLine.get(line.number);
      return key !== undefined && this.isBesideRemoval(line) && !is.qos.objects.has(key) ? key : [];
    });
    this.keys = new Set([...work.keys, ...dropped]);

    const newer = groupBy(this.diff.appeared, (line) => this.authorOfNew(line));
    const older = groupBy(this.diff.vanished, (line) => this.authorOfLoss(line, newer));
    const by = (author: Author): ConfigDiff => ({
      appeared: newer.get(author) ?? [],
      vanished: older.get(author) ?? [],
    });
    [this.ours, this.doubtful, this.others] = [by("us"), by("unknown"), by("others")];
    for (const { number } of this.ours.vanished) work.lost.add(number);
  }

  /** The ACL policers that cannot be read, and that no longer follow the ones that they did. No plan can mend that. */
  get displaced(): PlacedLine[] {
    const unread = new Set(this.was.surroundings?.unread.map(({ number }) => number));
    if (unread.size === 0) return [];
    const listOf = ({ mode, text }: PlacedLine): string | undefined =>
      this.takenIn.has(blockId(mode)) && /\sacc|\sacl/.test(text) && looksLikeQos(text)
        ? `${blockId(mode)} ${String(/\sout/.test(text))}`
        : undefined;
    const lists = groupBy(placeLines(this.is), listOf);
    return [...groupBy(placeLines(this.was), listOf)].flatMap(([list, old]) => {
      const now = lists.get(list)?.map(({ text }) => text) ?? [];
      const hasPassed = (line: PlacedLine, index: number): boolean =>
        now.includes(line.text) &&
        old.some(
          ({ text }, other) => now.includes(text) && other < index !== now.indexOf(text) < now.indexOf(line.text),
        );
      return old.filter((line, index) => unread.has(line.number) && hasPassed(line, index));
    });
  }

  keyOfOld(line: PlacedLine): string | undefined {
    return keyOf(line, this.was);
  }

  keyOfNew(line: PlacedLine): string | undefined {
    return keyOf(line, this.is);
  }

  /** Whether the new line seems to stand where the old one stood. */
  replaces(appeared: PlacedLine, vanished: PlacedLine): boolean {
    const [start, oldStart] = [appeared, vanished].map(({ printed }) => firstWord({ text: printed[0] ?? "" }));
    if (blockId(appeared.mode) !== blockId(vanished.mode) || start !== oldStart) return false;
    const [now, then] = [this.is.keysByLine.get(appeared.number), this.was.keysByLine.get(vanished.number)];
    return now === undefined || then === undefined || now === then;
  }

  /** The typed lines that a new line may be the router's way to print. */
  sourcesOf(line: PlacedLine): TypedLine[] {
    const unseen = (this.takenIn.get(blockId(line.mode)) ?? []).filter((typed) => !this.work.wasShown(typed));
    // Some of our lines start with `ip` or `snmp-server`, as many others do.
    if (isKnownOther(line.text)) return unseen.filter((typed) => firstWord(typed) === firstWord(line));
    const suspect = new Suspect(line);
    const alike = unseen.filter(({ fit }) => fit && suspect.resembles(fit));
    const mayBeSource = ({ isRemoval, fit }: TypedLine): boolean =>
      (!isRemoval || this.isInOwnBlock(line)) &&
      (suspect.hasNumbers || !Object.values(fit?.operands ?? {}).some((value) => /^\d+$/.test(value)));
    const here = alike.length > 0 ? alike : unseen.filter(mayBeSource);
    return here.length > 0 || this.is.keysByLine.has(line.number) ? here : this.strayedAs(suspect);
  }

  /** The router may print a line in another block than it was typed in. */
  private strayedAs(suspect: Suspect): TypedLine[] {
    const isSource = ({ fit }: TypedLine): boolean =>
      fit !== undefined && suspect.carries(fit) && suspect.resembles(fit);
    return this.work.taken.filter((typed) => !typed.isRemoval && !this.work.wasShown(typed) && isSource(typed));
  }

  private isInEntered({ mode }: PlacedLine): boolean {
    return this.takenIn.has(blockId(mode));
  }

  /** Such as a queue's shaper, where we removed the port's. */
  private isBesideRemoval({ mode, text }: PlacedLine): boolean {
    const start = (line: string): string => line.replace(/^no /, "").split(" ", 2).join(" ");
    const typed = mode.length > 0 ? (this.takenIn.get(blockId(mode)) ?? []) : [];
    const replaced = new Set(typed.filter(({ isRemoval }) => !isRemoval).map(({ subject }) => subject));
    return typed.some((line) => line.isRemoval && !replaced.has(line.subject) && start(line.text) === start(text));
  }

  /** Such as a policy map's, which holds nothing but that object. */
  private isInOwnBlock(line: PlacedLine): boolean {
    const block = blockOf(line.mode);
    return this.isInEntered(line) && block !== "top" && block !== "qos-mapping" && !isShared(block);
  }

  private isLikeTyped(line: PlacedLine): boolean {
    const suspect = new Suspect(line);
    const typed = isKnownOther(line.text) ? [] : this.takenIn.get(blockId(line.mode));
    return typed?.some(({ fit }) => fit && suspect.resembles(fit)) ?? false;
  }

  private authorOfNew(line: PlacedLine): Author {
    const key = this.keyOfNew(line);
    if (key !== undefined) return this.keys.has(key) ? "us" : "others";
    if (withHeaders(line).some((each) => this.isInOwnBlock(each))) return "us";
    const sources = withHeaders(line).flatMap((each) => this.sourcesOf(each).map((typed) => ({ each, typed })));
    const isEcho = ({ each, typed: { fit } }: (typeof sources)[number]): boolean => {
      const suspect = new Suspect(each);
      return fit !== undefined && suspect.resembles(fit) && suspect.carries(fit);
    };
    if (sources.some(isEcho)) return "us";
    return sources.some(({ each }) => !isKnownOther(each.text)) ? "unknown" : "others";
  }

  private authorOfLoss(line: PlacedLine, newer: ReadonlyMap<Author, readonly PlacedLine[]>): Author {
    if (this.work.lost.has(line.number)) return "us";
    const key = this.keyOfOld(line);
    if (key !== undefined) return this.keys.has(key) ? "us" : "others";
    if (withHeaders(line).some((each) => this.isInOwnBlock(each) || this.isLikeTyped(each))) return "us";
    const echoes = [...(newer.get("us") ?? []), ...(newer.get("unknown") ?? [])];
    if (!isKnownOther(line.text) && echoes.some((echo) => this.replaces(echo, line))) return "us";
    if (line.mode.length === 0 || !this.isInEntered(line) || isKnownOther(line.text)) return "others";
    return looksLikeQos(line.text) ? "us" : "unknown";
  }
}

/** The object that a line was read into, or in whose block it stands. */
function keyOf(line: PlacedLine, { keysByLine }: RunningConfig): string | undefined {
  return withHeaders(line)
    .map(({ number }) => keysByLine.get(number))
    .find(Boolean);
}
