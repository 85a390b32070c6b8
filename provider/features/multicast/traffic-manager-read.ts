import type { ConfigReader } from "../../model/config-reader.js";
import { lagWithSecondary } from "../../model/hardware.js";
import { requirePort, type Scope } from "../../model/scope.js";
import { LineError, type Words } from "../../model/words.js";
import { aspects, enterable, lineOf, tmSettingKind, type TmValue, trafficManagerOf } from "./traffic-manager.js";

function readValue(words: Words): TmValue | undefined {
  if (!words.takeAll(["qos", "multicast"])) return undefined;
  if (words.take("flow-control", 3)) return { aspect: "flowControl", on: true };
  if (!words.take("shaper")) return undefined;
  const keyword = words.oneOf(["guaranteed", "best-effort"], 3);
  words.expect("rate");
  return { aspect: keyword === "guaranteed" ? keyword : "bestEffort", kbps: words.amount("the rate") };
}

export function readTmSetting(words: Words, scope: Scope, reader: ConfigReader): boolean {
  const isNegated = words.take("no");
  const value = readValue(words);
  if (!value) return false;
  words.end();
  const [port, { hardware }] = [requirePort(scope, `the ${aspects[value.aspect]}`), reader];
  const setting = { ...value, members: trafficManagerOf(port, hardware), ports: [port] };
  const key = tmSettingKind.key(setting);
  const earlier = reader.get(tmSettingKind, key);
  if (isNegated) reader.remove(key);
  else if (earlier && lineOf(earlier) !== lineOf(value) && earlier.ports.some((other) => other !== port)) {
    // Two values on one traffic manager: in a script one would replace the other; on a router, our grouping is wrong.
    reader.belongsTo(key);
    const message = `Port ${port} is taken to share its traffic manager with ${String(earlier.ports[0])}, so the two rates cannot both stand (QoS guide p.133).`;
    throw new LineError("SHARED_TRAFFIC_MANAGER", message, "Give the ports one rate.", "warning");
  } else
    reader.put(tmSettingKind, {
      ...setting,
      ports: enterable([...new Set([...(earlier?.ports ?? []), port])], hardware),
    });
  return true;
}

/** A LAG's secondary may show the router's copy of its primary's line. */
export function dropCopiesOnSecondaries(reader: ConfigReader): void {
  const { hardware } = reader;
  for (const setting of reader.all(tmSettingKind)) {
    const lag = lagWithSecondary(hardware, setting.ports[0] ?? "");
    const original = lag && tmSettingKind.key({ ...setting, members: trafficManagerOf(lag.primary, hardware) });
    const key = tmSettingKind.key(setting);
    if (original && original !== key && lineOf(reader.get(tmSettingKind, original)) === lineOf(setting))
      reader.remove(key);
  }
}
