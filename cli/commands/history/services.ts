// In a list of runs, a change to many services is one line with a count.
import type { RecordedDevice, RecordedObject } from "../../../provider/engine.js";
import { parseSubject } from "../../../schema/resources/declaration.js";
import { groupBy } from "../../../schema/values/collections.js";
import { MOST_SERVICES_LISTED } from "../../output/service-lines.js";
import { count } from "../../output/text-layout.js";

interface CountedServices {
  readonly lines: readonly string[];
  /** The objects that the lines stand for. */
  readonly objects: ReadonlySet<RecordedObject>;
}

export function countServices(devices: readonly RecordedDevice[]): CountedServices {
  const changes = devices.flatMap(({ name: device, objects }) =>
    objects.flatMap((object) => {
      const subject = parseSubject(object.entry);
      return subject?.type === "Service" ? [{ device, id: subject.name, object }] : [];
    }),
  );
  const groups = [...groupBy(changes, ({ object }) => object.action)]
    .map(([action, alike]) => ({ action, alike, services: new Set(alike.map(({ id }) => id)).size }))
    .filter(({ services }) => services > MOST_SERVICES_LISTED);
  return {
    lines: groups.map(({ action, alike, services }) => {
      const routers = count(new Set(alike.map(({ device }) => device)).size, "router");
      return `${action} ${count(alike.length, "object")} of ${count(services, "service")} on ${routers}`;
    }),
    objects: new Set(groups.flatMap(({ alike }) => alike.map(({ object }) => object))),
  };
}
