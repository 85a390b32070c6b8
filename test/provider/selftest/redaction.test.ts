import { expect, test } from "vitest";
import { parseRunningConfig } from "../../../provider/config/running-config.js";
import { Dialogue } from "../../../provider/selftest/dialogue.js";
import { redactorFor } from "../../../provider/selftest/redaction.js";
import { edgeConfig, withLines } from "../../support/lab.js";
import { named } from "./support.js";

const config = withLines("policy-map CUST-hooli\n  cir 993568 cbs 16384", edgeConfig);
const redactor = redactorFor(parseRunningConfig(config, { file: "r.cfg" }), named, {
  host: "lab.example.net",
  username: "netops",
});

test.each([
  ["Error: pe1.lab-mgmt (lab.example.net) denies netops", "Error: <host>-mgmt (<host>) denies <user>"],
  ["Error: from 198.51.100.7, 2001:db8::7 or 0024.38a5.1c00", "Error: from <address>, <address> or <address>"],
  ["Error: module (Serial #: BGB2503K01X) is busy", "Error: module (Serial #: <serial>) is busy"],
  ["Error: conflicts with CUST-hooli of to core", "Error: conflicts with <name> of <name>"],
  ["Error: see access-list 20 permit host 192.0.2.20", "Error: see <line>"],
  ["Error: wrong password hunter2", "Error: wrong password (hidden)"],
  ["Invalid input -> weighted 30 20 10", "Invalid input -> weighted 30 20 10"],
])("the reply %j becomes %j", (reply, expected) => {
  expect(redactor.reply(reply)).toBe(expected);
});

test.each([
  ["rate-limit input vrf red access-group 30 30 201", "rate-limit input vrf <vrf> access-group <acl> 30 201"],
  ["vpls initech 30", "vpls <vpls> <vpls-id>"],
  [" ip multicast policy-map selftest 30", " ip multicast policy-map selftest <acl>"],
  ["hqos-map a match vlan 201 inner-vlan 3901", "hqos-map a match vlan <vlan> inner-vlan 3901"],
])("in the line %j, only the user's objects become placeholders", (line, expected) => {
  expect(redactor.line(line)).toBe(expected);
});

test("a reply is kept without its echo, its prompt, the router's log, or what later commands print", () => {
  const dialogue = new Dialogue();
  const { replies } = dialogue.announce({ text: "qos use-dei", role: "command", depth: 1 });
  dialogue.listener("sent", "qos use-dei");
  for (const line of ["qos use-dei", "SYSLOG: <14>Feb  7 17:32:08 pe1 login", "Warning: slow", "SSH@pe1(config)#"])
    dialogue.listener("received", line);
  dialogue.listener("sent", "show running-config");
  dialogue.listener("received", "hostname pe1");
  expect(replies).toEqual(["Warning: slow"]);
});
