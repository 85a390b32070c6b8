import type { Code } from "../../schema/diagnostics/codes/index.js";
import {
  type Diagnostic,
  type FieldPath,
  type Position,
  quote,
  type Severity,
} from "../../schema/diagnostics/diagnostics.js";
import { severityOf } from "../../schema/hardware/evidence.js";
import { covers, isOlderThan, parseFirmware } from "../../schema/hardware/firmware.js";
import { familyOf, findLineCard, lineCards, MOST_SLOTS, toKeyword } from "../../schema/hardware/catalogue.js";
import { figures } from "../../schema/resources/limits.js";
import { collapsePorts, expandPorts } from "../../schema/values/ports.js";
import { windowMistakes } from "../../schema/values/window.js";
import type { DeviceSpec } from "../../schema/resources/device.js";
import { didYouMean } from "../../schema/diagnostics/suggest.js";
import { checkDialect } from "../config/dialect/dialect-file.js";
import type { Hardware, Lag } from "../model/hardware.js";

export interface StatedDevice {
  readonly settings: DeviceSpec;
  readonly locate?: (path: FieldPath) => Position;
}

type Report = (code: Code, path: FieldPath, message: string, hint: string, severity?: Severity) => void;

function collect({ locate }: StatedDevice, check: (report: Report) => void): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  check((code, path, message, hint, severity = "error") =>
    diagnostics.push({ severity, code, message, hint, position: locate?.(path) }),
  );
  return diagnostics;
}

function statedLags({ lags = {} }: DeviceSpec): Lag[] {
  return Object.entries(lags).map(([name, { ports, primary }]) => ({
    name,
    ports: ports.flatMap((range) => expandPorts(range) ?? []),
    primary: expandPorts(primary)?.join() ?? primary,
  }));
}

/** What a device's settings say of its hardware, for work without a router. A simulated router is built from it too. */
export function statedHardware(settings: DeviceSpec): Hardware {
  const { platform, firmware, modules } = { ...settings, ...settings.simulator };
  return {
    platform: platform ?? ((modules ?? settings.simulator) && "mlx"),
    firmware: firmware && parseFirmware(firmware),
    modules: modules && new Map(Object.entries(modules).map(([slot, name]) => [Number(slot), toKeyword(name)])),
    lags: statedLags(settings),
  };
}

function checkModules({ platform, modules = {} }: DeviceSpec, at: FieldPath, report: Report): void {
  for (const [slot, keyword] of Object.entries(modules)) {
    const path = [...at, "modules", slot];
    if (platform && familyOf(platform) === "fixed") {
      report("UNSUPPORTED_PLATFORM", path, "A CES or CER has fixed ports, and no modules.", "Remove modules.");
    } else if (!/^[1-9]\d*$/.test(slot) || Number(slot) > MOST_SLOTS) {
      const message = `The slot is ${quote(slot)}, but must be 1 to ${MOST_SLOTS}.`;
      report("OUT_OF_RANGE", path, message, 'Use the number in the "module" line of the running configuration.');
    } else if (findLineCard(toKeyword(keyword))?.hqos === undefined) {
      const keywords = lineCards.map((card) => card.keyword);
      const hint = didYouMean(keyword, keywords) ?? "Rules that depend on the module are skipped.";
      report("UNKNOWN_MODULE", path, `The module ${quote(keyword)} is not in the catalogue.`, hint, "warning");
    }
  }
}

function checkLags(settings: DeviceSpec, report: Report): void {
  const lags = statedLags(settings);
  for (const { name, ports, primary } of lags) {
    const refuse = (key: string, problem: string, hint: string): void =>
      report("INVALID_PORT", ["lags", name, key], `In LAG ${quote(name)}, ${problem}.`, hint);
    const invalid = settings.lags?.[name]?.ports.find((range) => !expandPorts(range));
    const shared = ports.find((port) => lags.some((other) => other.name !== name && other.ports.includes(port)));
    if (invalid) refuse("ports", `${invalid} is not a range of ports`, "A range goes upwards within one slot.");
    else if (!ports.includes(primary)) refuse("primary", `${primary} is not one of the ports`, "Name one of them.");
    if (shared) refuse("ports", `port ${shared} is in another LAG too`, "Keep it in one.");
  }
}

/** Finds the mistakes in a device's settings that the schema cannot express. */
export function checkSettings(device: StatedDevice): Diagnostic[] {
  const { settings, locate } = device;
  // A file that cannot be read has no line to point at, and the mistake is likely in its name.
  const ofDialect = checkDialect(settings.dialect).map((found) =>
    found.code === "FILE_UNREADABLE" && locate ? { ...found, position: locate(["dialect"]) } : found,
  );
  const own = collect(device, (report) => {
    if (settings.host !== undefined && settings.simulator) {
      report("CONFLICTING_KEYS", ["simulator"], "The device has both a host and a simulator.", "Remove one of them.");
    }
    checkModules(settings, [], report);
    checkModules(settings.simulator ?? {}, ["simulator"], report);
    checkLags(settings, report);
    for (const { path, message, hint } of windowMistakes(settings)) report("INVALID_WINDOW", path, message, hint);
  });
  return [...own, ...ofDialect];
}

const describeLag = (lag: Lag | undefined): string | undefined =>
  lag && `ports ${collapsePorts(lag.ports).join(", ")} with primary ${lag.primary}`;

/** Compares what a device states with what its router has. Offline checks rely on the stated hardware. */
export function checkHardware(device: StatedDevice, actual: Hardware): Diagnostic[] {
  const { platform, firmware, modules = {} } = device.settings;
  return collect(device, (report) => {
    const compare = (path: FieldPath, stated: string | undefined, found: string | undefined): void => {
      if (stated === undefined || stated === found) return;
      const message = `${path.join(".")} is stated as ${stated}, but the router has ${found ?? "none"}.`;
      report("HARDWARE_MISMATCH", path, message, "Correct it, or check that this is the right router.");
    };
    compare(["platform"], platform, actual.platform);
    if (firmware && actual.firmware && !covers(parseFirmware(firmware) ?? "", actual.firmware))
      compare(["firmware"], firmware, actual.firmware);
    for (const [slot, keyword] of Object.entries(modules))
      compare(["modules", slot], toKeyword(keyword), actual.modules?.get(Number(slot)));
    for (const lag of statedLags(device.settings)) {
      compare(["lags", lag.name], describeLag(lag), describeLag(actual.lags.find(({ name }) => name === lag.name)));
    }

    const oldest = figures.guideRelease;
    if (actual.firmware && isOlderThan(actual.firmware, oldest.value)) {
      const message = `The router runs ${actual.firmware}, and the commands are taken from the guide for release ${oldest.value}.`;
      report(
        "UNSUPPORTED_FIRMWARE",
        ["firmware"],
        message,
        "Try the change on a lab router first. If the router refuses a command, the change is undone.",
        severityOf(oldest),
      );
    }
  });
}
