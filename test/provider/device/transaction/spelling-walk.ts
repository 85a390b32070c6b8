import { cleanStart } from "../../../../provider/device/transaction/recovery.js";
import { transact } from "../../../../provider/device/transaction/transaction.js";
import { toLines } from "../../../../provider/model/command.js";
import { commandsOf, plan, undoOf } from "../../../../provider/plan/plan.js";
import { review } from "../../../../provider/review/review.js";
import { describeConflict, findConflicts } from "../../../../provider/plan/unreadable.js";
import { isError } from "../../../../schema/diagnostics/diagnostics.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { declarationsOf, linkTo, reviewOn } from "../../../support/policy.js";
import type { SpellingCase } from "../../../support/spellings.js";

/** Each line with the header of its block. A port's header comes and goes with its lines. */
export function linesOf(config: string) {
  let header = "";
  const lines = config.split("\n").flatMap((line) => {
    if (/^\S/.test(line)) header = line;
    if (header.startsWith("rl-vlan-group") && line !== header)
      return (line.match(/\d+/g) ?? []).map((vlan) => `${header} >${vlan}`);
    // A router joins the lists of lines that are otherwise the same.
    const [, start, list, rest] = /^(.*(?:dscp-dscp|-value)) ([\d ]+) (to .*)$/.exec(line) ?? [];
    if (list) return list.split(" ").map((value) => `${line === header ? "" : header} >${start} ${value} ${rest}`);
    return /^(!|interface ethernet \S+|qos-mapping|qos-policy|statistics|)$/.test(line) ? [] : `${header} >${line}`;
  });
  return lines;
}

export interface Move {
  readonly action: "create" | "change" | "remove";
  readonly profile: object;
  /** In the usual spelling, as a router that spells as we do goes through it. */
  readonly from: string;
  readonly to: string;
  /** Every line that such a router has on the way there or back. */
  readonly onTheWay: ReadonlySet<string>;
}

const known = new WeakMap<object, Move[]>();

/** Creating, changing and removing a case's object. */
export function movesOf({ config, policies }: Pick<SpellingCase, "config" | "policies">): Move[] {
  if (known.has(policies)) return known.get(policies);
  let from = new SimulatedRouter({ config }).runningConfig();
  const moves = (["create", "change", "remove"] as const).map((action, index): Move => {
    const [router, profile] = [new SimulatedRouter({ config: from }), policies[index] ?? {}];
    const { running, desired } = reviewOn(router, profile, true);
    const steps = plan(running.qos, desired);
    const onTheWay = new Set(linesOf(from));
    const [forth, back] = [commandsOf(steps), commandsOf(plan(desired, running.qos))];
    const [to] = [forth, undoOf(steps), forth, back].map((commands) => {
      for (const command of commands) {
        router.configure(toLines([command]));
        for (const line of linesOf(router.runningConfig())) onTheWay.add(line);
      }
      return router.runningConfig();
    });
    const move = { action, profile, from, to, onTheWay };
    from = to;
    return move;
  });
  known.set(policies, moves);
  return moves;
}

/** Makes a move without a dialect. With `isInterrupted`, Ctrl-C comes during the read-back, so all of it is undone. */
export async function attemptMove(spellings: SpellingCase["spellings"], move: Move, isInterrupted: boolean) {
  const router = new SimulatedRouter({ config: move.from, spellings });
  const [link, controller, before] = [linkTo(router), new AbortController(), router.runningConfig()];
  const running = await link.read();
  const {
    desired,
    declared,
    diagnostics: found,
  } = review(running, { declarations: declarationsOf(move.profile), prune: true });
  const diagnostics = [...found, ...findConflicts(running, desired, declared).map((each) => describeConflict(each))];

  const strange = new Set<string>();
  router.fault = (line) => {
    for (const held of linesOf(router.usualConfig())) if (!move.onTheWay.has(held)) strange.add(held);
    if (isInterrupted && line === "show running-config") controller.abort();
    return undefined;
  };
  const outcome = diagnostics.some(isError)
    ? { status: "refused", failure: diagnostics.find(isError) }
    : await transact(link, cleanStart(running), desired, { signal: controller.signal }).catch((error) => ({
        status: "refused",
        failure: error.diagnostic ?? error,
      }));
  link.close();
  return { router, before, outcome, strange: [...strange] };
}
