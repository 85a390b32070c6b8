import { blockOf, isShared } from "../../config/dialect/shapes.js";
import { groupBy } from "../../../schema/values/collections.js";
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
import { mayNameAcl, ownerOf } from "../../plan/unreadable.js";

/** What a run has typed, and the objects that it answers for. */
export interface Work {
  readonly keys: ReadonlySet<string>;
  /** The objects that an interrupted run had half made. The first read shows them half made, so it is not compared. */
  readonly inherited: ReadonlySet<string>;
  /** The typed lines that the router did not refuse. */
  readonly taken: readonly TypedLine[];
  /** The numbers of the old lines that an earlier round found we had removed. The undo may have erased the evidence. */
  readonly lost: ReadonlySet<number>;
  /** Whether the router has printed this typed line back. */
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

  constructor(
    private readonly was: RunningConfig,
    private readonly is: RunningConfig,
    private readonly work: Work,
  ) {
    this.takenIn = groupBy(
      work.taken.filter((line) => line.fit),
      (line) => line.blockId,
    );
    const diff = diffConfigs(was, is);
    const appeared = diff.appeared.filter((line) => !work.inherited.has(ownerOf(line, is) ?? ""));
    const vanished = diff.vanished.filter((line) => !work.inherited.has(ownerOf(line, was) ?? ""));

    const dropped = vanished.flatMap((line) => {
      const key = was.keysByLine.get(line.number);
      return key !== undefined && this.isBesideRemoval(line) && !is.qos.objects.has(key) ? key : [];
    });
    this.keys = new Set([...work.keys, ...dropped]);

    const appearedBy = groupBy(appeared, (line) => this.authorOfNew(line));
    const vanishedBy = groupBy(vanished, (line) => this.authorOfLoss(line, appearedBy));
    const madeBy = (author: Author): ConfigDiff => ({
      appeared: appearedBy.get(author) ?? [],
      vanished: vanishedBy.get(author) ?? [],
    });
    this.ours = madeBy("us");
    this.doubtful = madeBy("unknown");
    this.others = madeBy("others");
  }

  /** The unreadable ACL policers whose place in their list has changed. No plan can put them back. */
  get displaced(): PlacedLine[] {
    const unread = new Set(this.was.surroundings?.unread.map(({ number }) => number));
    if (unread.size === 0) return [];
    const listOf = ({ mode, text }: PlacedLine): string | undefined =>
      this.takenIn.has(blockId(mode)) && mayNameAcl(text) && looksLikeQos(text)
        ? `${blockId(mode)} ${String(/\sout/.test(text))}`
        : undefined;
    const lists = groupBy(placeLines(this.is), listOf);
    return [...groupBy(placeLines(this.was), listOf)].flatMap(([list, old]) => {
      const now = lists.get(list)?.map(({ text }) => text) ?? [];
      const hasPassed = (line: PlacedLine, index: number): boolean =>
        now.includes(line.text) &&
        old.some((other, otherIndex) => {
          const wasAhead = otherIndex < index;
          const isAhead = now.indexOf(other.text) < now.indexOf(line.text);
          return now.includes(other.text) && wasAhead !== isAhead;
        });
      return old.filter((line, index) => unread.has(line.number) && hasPassed(line, index));
    });
  }

  keyOfOld(line: PlacedLine): string | undefined {
    return ownerOf(line, this.was);
  }

  keyOfNew(line: PlacedLine): string | undefined {
    return ownerOf(line, this.is);
  }

  /** Whether the new line seems to stand where the old one stood. */
  replaces(appeared: PlacedLine, vanished: PlacedLine): boolean {
    const startOf = ({ printed }: PlacedLine): string => firstWord({ text: printed[0] ?? "" });
    if (blockId(appeared.mode) !== blockId(vanished.mode) || startOf(appeared) !== startOf(vanished)) return false;
    const newKey = this.is.keysByLine.get(appeared.number);
    const oldKey = this.was.keysByLine.get(vanished.number);
    return newKey === undefined || oldKey === undefined || newKey === oldKey;
  }

  /** The typed lines that the router may be printing as this new line. */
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

  /** Whether we removed a line that starts the same in this block. A port's shaper may take its queues' with it. */
  private isBesideRemoval({ mode, text }: PlacedLine): boolean {
    const start = (line: string): string => line.replace(/^no /, "").split(" ", 2).join(" ");
    const typed = mode.length > 0 ? (this.takenIn.get(blockId(mode)) ?? []) : [];
    const replaced = new Set(typed.filter(({ isRemoval }) => !isRemoval).map(({ subject }) => subject));
    return typed.some((line) => line.isRemoval && !replaced.has(line.subject) && start(line.text) === start(text));
  }

  /** Whether it is in a block that we entered and that holds one object alone, as a policy map's does. */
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

  private authorOfLoss(line: PlacedLine, appearedBy: ReadonlyMap<Author, readonly PlacedLine[]>): Author {
    if (this.work.lost.has(line.number)) return "us";
    const key = this.keyOfOld(line);
    if (key !== undefined) return this.keys.has(key) ? "us" : "others";
    if (withHeaders(line).some((each) => this.isInOwnBlock(each) || this.isLikeTyped(each))) return "us";
    const echoes = [...(appearedBy.get("us") ?? []), ...(appearedBy.get("unknown") ?? [])];
    if (!isKnownOther(line.text) && echoes.some((echo) => this.replaces(echo, line))) return "us";
    if (line.mode.length === 0 || !this.isInEntered(line) || isKnownOther(line.text)) return "others";
    return looksLikeQos(line.text) ? "us" : "unknown";
  }
}
