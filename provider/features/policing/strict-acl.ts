import { forms } from "../../../schema/resources/command-forms.js";
import type { StrictAclSpec } from "../../../schema/resources/policing.js";
import type { ResourceType } from "../../model/feature.js";
import { flagKind } from "../../model/flag.js";
import { importByPort, portsOf } from "../../model/import-ports.js";
import { onPort } from "../../model/scope.js";
import { declarer } from "../../model/setting.js";

export const strictAclKind = flagKind({
  what: "strict ACL",
  line: "rate-limit strict-acl",
  form: forms.strictAcl,
  place: "port",
});

export const strictAclResource: ResourceType<StrictAclSpec> = {
  name: "StrictAcl",
  compile({ ports }, out) {
    for (const [port, at] of out.ports(ports, "ports")) declarer(out, onPort(port), at)(strictAclKind, { on: true });
  },
  import: ({ qos, hardware }) =>
    importByPort(
      portsOf(qos.all(strictAclKind)).map((port) => [port, {}]),
      hardware,
      () => "strict",
    ),
};
