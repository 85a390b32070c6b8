import { Link } from "../../src/provider/device/link.js";
import { review } from "../../src/provider/plan/review.js";
import { parseRunningConfig } from "../../src/provider/plan/running-config.js";
import { isSingle, type Profile, sections } from "../../src/schema/specs/policy.js";
import type { SimulatedRouter } from "../../src/simulator/router.js";

export function declarationsOf(profile: Profile) {
  return Object.entries(sections)
    .flatMap(([section, type]) => {
      const content = profile[section as keyof Profile];
      const byName = content && isSingle(section) ? { [section]: content } : content;
      return Object.entries(byName ?? {}).map(([name, spec]) => ({ type, name, spec }));
    })
    .map((declaration, rank) => ({ ...declaration, rank }));
}

export function read(router: SimulatedRouter) {
  return parseRunningConfig(router.runningConfig(), { file: "running-config" });
}

export function reviewOn(router: SimulatedRouter, profile: Profile, prune = false) {
  const running = read(router);
  return { running, ...review(running, { declarations: declarationsOf(profile), prune }) };
}

/** The real dialogue, without SSH. */
export function linkTo(router: SimulatedRouter, { timeoutMs = 60_000, stream = () => router.openTerminal() } = {}) {
  return new Link({
    address: "simulator",
    timeoutMs,
    async open() {
      const opened = stream();
      return { stream: opened, enable: { username: "netops", password: "any" }, close: () => opened.destroy() };
    },
  });
}
