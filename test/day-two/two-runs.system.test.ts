import { expect, test } from "vitest";
import type { SimulatedRouter } from "../../simulator/router.js";
import { customersAt, git, Network, policed, ratesIn, STATE_BRANCH } from "./support.js";

const ROUNDS = 50;
const CHANGING = /^(configure terminal|interface .*|(no )?rate-limit .*|end|write memory)$/;

interface Typed {
  readonly router: SimulatedRouter;
  readonly session: object;
  readonly line: string;
}

/** Tells `hear` of each line before its router gets it. The line waits for what `hear` returns. */
function tap(router: SimulatedRouter, hear: (typed: Typed) => Promise<unknown>) {
  const open = router.openTerminal.bind(router);
  router.openTerminal = (options) => {
    const session = open(options);
    const write = session._write.bind(session);
    session._write = (keys, encoding, done) =>
      void hear({ router, session, line: String(keys).trim() }).then(() => write(keys, encoding, done));
    return session;
  };
}

function newSignal() {
  let give = () => {};
  const given = new Promise<void>((resolve) => (give = resolve));
  return { give, given };
}

/**
 * The routers hold lines back, so that how two runs meet does not depend on the machine's speed. A run reads the state
 * before it reads a router.
 */
const meetings = {
  "both reach for the lock": { bothReadFirst: true, holds: "change" },
  "the first stops in mid-change": { bothReadFirst: false, holds: "change" },
  "one is overtaken between its reads": { bothReadFirst: true, holds: "read" },
  "left to chance": { bothReadFirst: true, holds: "nothing" },
} as const;

type Meeting = (typeof meetings)[keyof typeof meetings];

class Race {
  readonly typed: Typed[] = [];
  readonly oneHasEnded = newSignal();
  private readonly readers = new Set<object>();
  private readonly bothRead = newSignal();
  private readonly bothChange = newSignal();

  constructor(
    private readonly meeting: Meeting,
    private readonly firstRouter: SimulatedRouter,
  ) {}

  get haveBothRead() {
    return this.readers.size >= 2;
  }

  async hear(typed: Typed) {
    const { router, session, line } = typed;
    if (router === this.firstRouter && line === "show running-config" && !this.haveBothRead) await this.read(session);
    if (!CHANGING.test(line)) return;
    this.typed.push(typed);
    if (this.typed.some((other) => other.router === router && other.session !== session)) this.bothChange.give();
    if (this.meeting.holds === "change" && line === "end")
      await Promise.race([this.oneHasEnded.given, this.bothChange.given]);
  }

  private async read(session: object) {
    this.readers.add(session);
    const isSecond = this.haveBothRead;
    if (isSecond) this.bothRead.give();
    if (this.meeting.bothReadFirst) await Promise.race([this.bothRead.given, this.oneHasEnded.given]);
    if (this.meeting.holds === "read" && isSecond) await this.oneHasEnded.given;
  }
}

test(
  `two runs from two clones never interleave on a router, ${ROUNDS} times over`,
  { timeout: 1_200_000 },
  async () => {
    const network = await Network.start(2);
    let race: Race;
    for (const router of network.routers) tap(router, (typed) => race.hear(typed));

    for (let round = 0; round < ROUNDS; round++) {
      const [name, meeting] = Object.entries(meetings)[round % Object.keys(meetings).length]!;
      race = new Race(meeting, network.routers[0]!);
      const rivals = [];
      for (const megabits of [100 + 2 * round, 101 + 2 * round]) {
        await network.merge(() => customersAt(megabits));
        rivals.push({ rate: policed(megabits), job: await network.newJob() });
      }

      const ended = await Promise.all(
        rivals.map(async ({ rate, job }) => {
          const report = await job.start("apply", "--yes").report;
          race.oneHasEnded.give();
          return { rate, ...report };
        }),
      );

      const story = [`Round ${round}: ${name}`, ...ended.map(({ output }) => output)].join("\n");
      const [winner, loser] = ended.toSorted((one, other) => one.code! - other.code!);
      for (const router of network.routers) {
        const typed = race.typed.filter((each) => each.router === router);
        expect(new Set(typed.map(({ session }) => session)).size, story).toBe(1);
        expect(ratesIn(typed.map(({ line }) => line).join("\n")), story).toEqual([winner!.rate, winner!.rate]);
        expect(ratesIn(router.runningConfig()), story).toEqual([winner!.rate, winner!.rate]);
        expect(router.startupConfig()).toBe(router.runningConfig());
      }
      // Had one come after the other, both would have succeeded.
      expect([winner!.code, loser!.code], story).toEqual([0, 1]);
      expect(race.haveBothRead, story).toBe(true);
      const reasons = { change: ["ROUTER_BUSY"], read: ["ROUTER_MOVED"], nothing: ["ROUTER_BUSY", "ROUTER_MOVED"] };
      expect(reasons[meeting.holds], story).toEqual(expect.arrayContaining([...loser!.errors]));
    }

    const log = await git(network.bareRepo, "log", "--format=", "--name-only", STATE_BRANCH, "--", "runs");
    expect(new Set(log.split("\n").filter(Boolean)).size).toBe(ROUNDS);
  },
);

test("two runs on different routers both succeed, and neither loses the other's record", async () => {
  const network = await Network.start(2);
  const first = network.texts;
  await network.merge(() => customersAt(100));
  const bothRead = network.routers.map(newSignal);
  for (const [index, router] of network.routers.entries())
    tap(router, () => {
      bothRead[index]!.give();
      return Promise.all(bothRead.map(({ given }) => given));
    });

  const reports = await Promise.all(network.names.map((name) => network.succeed("apply", "--yes", "--device", name)));
  expect(reports.map(({ run }) => run).sort()).toEqual(["1", "2"]);
  for (const { startup } of network.texts) expect(ratesIn(startup)).toEqual([policed(100), policed(100)]);

  await network.merge(() => ({}));
  await network.succeed("apply", "--yes");
  expect(network.texts).toEqual(first);
});
