import type { Port } from "../../../schema/values/ports.js";
import { qosStatisticsKind } from "../../features/queueing/index.js";
import { familyIn } from "../../model/hardware.js";
import { absent, type CounterKind, type Choice, type Query, type Row, switchedOff } from "../model.js";
import { chosenPorts, isChosen } from "../ports.js";
import type { Printout } from "../printout.js";

const CLASSES = ["0", "1", "2", "3", "4", "5", "6", "7"];

function readPort(printout: Printout, port: Port): Row[] {
  return ["Ingress", "Egress"].flatMap((side) => {
    printout.expect(new RegExp(`^${side} counters:?$`, "i"), `"${side} counters:"`);
    return CLASSES.map((cos) => {
      const line = new RegExp(`^COS ${cos}: packets (\\d+) bytes (\\d+)$`, "i");
      const values = printout.numbers(line, `"COS ${cos}:" with packets and bytes`, ["packets", "bytes"]);
      return { labels: { port, direction: side.toLowerCase(), cos }, values };
    });
  });
}

function portQuery(port: Port): Query {
  return {
    show: `show np qos statistics ethernet ${port}`,
    clear: [`clear np qos statistics ethernet ${port}`],
    parse(printout) {
      printout.expect(new RegExp(`^Port ${port}$`, "i"), `"Port ${port}"`);
      return readPort(printout, port);
    },
  };
}

/** The guide gives a CES or CER's two commands without operands (p.54). */
function wholeDeviceQuery(choice: Choice): Query {
  return {
    show: "show np statistics",
    clear: choice.ports ? [] : ["clear np statistics"],
    parse(printout) {
      printout.take(/^TD: Traffic /);
      return printout.blocks(/^Port (\d+\/\d+)$/i, "a port", ([port = ""]) => {
        const rows = readPort(printout, port);
        return isChosen(choice, port) ? rows : [];
      });
    },
  };
}

export const npCounters: CounterKind = {
  name: "np",
  title: "Network processor, by class",
  layout: { evidence: "unverified", source: "pp.54 and 117-118 give the commands and the COS fields" },
  measures: [
    { name: "packets", help: "Packets of a class of service that the network processor saw." },
    { name: "bytes", help: "Bytes of a class of service that the network processor saw." },
  ],

  queries({ qos, hardware }, choice) {
    if (familyIn(hardware) === "fixed") return [wholeDeviceQuery(choice)];
    if (!qosStatisticsKind.isOn(qos)) return switchedOff("enable-qos-statistics", "priorities");
    const ports = chosenPorts(hardware, choice);
    return ports.length > 0 ? ports.map(portQuery) : absent("No module's ports are known. Name them with --port.");
  },
};
