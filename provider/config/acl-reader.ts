import { limits } from "../../schema/resources/limits.js";
import { type AclClause, type AclName, aclNamed, describeAcl } from "../model/acl.js";
import { outsideLimit } from "../model/common-rules.js";
import type { ConfigReader } from "../model/config-reader.js";
import type { Words } from "../model/words.js";
import { readAclClause } from "./acl-clause.js";

const QOS_ACTIONS = /\s(priority|drop-precedence)(?:-force|-mapping)?\s+(\d+)/gi;

/** `access-list 10 ...` has its clause on the same line; the others are the headers of blocks. */
function readName(words: Words): [acl: AclName, isBlock: boolean] | undefined {
  const protocol = words.takeOneOf(["ip", "ipv6", "mac"]);
  if (!words.take("access-list", protocol ? 8 : 3)) return undefined;
  if (protocol === "ip") words.takeOneOf(["standard", "extended"]);
  if (words.next === undefined) return undefined;
  const id = words.word("the ACL").replace(/^"(.*)"$/, "$1");
  if (protocol === "ipv6" || protocol === "mac") return [{ family: protocol === "mac" ? "layer2" : "ipv6", id }, true];
  return [aclNamed(id), protocol === "ip"];
}

/** Collects the clauses of every ACL. Only their QoS actions are validated. */
export class AclReader {
  /** The keys are made by `describeAcl`. */
  readonly acls = new Map<string, AclClause[]>();

  read(words: Words, reader: ConfigReader): boolean {
    const [acl, isBlock] = readName(words) ?? [];
    if (!acl) return false;
    const clauses = this.acls.get(describeAcl(acl)) ?? [];
    this.acls.set(describeAcl(acl), clauses);
    const readClause = ({ rest, text }: Words): boolean => {
      const clause = readAclClause(rest, acl.family);
      if (!clause) return /^remark\b/i.test(rest);
      clauses.push({ ...clause, line: text, position: reader.position });
      for (const [, keyword = "", value] of rest.matchAll(QOS_ACTIONS)) {
        const limit = keyword.toLowerCase() === "priority" ? limits.priority : limits.dropPrecedence;
        for (const problem of outsideLimit(Number(value), limit, "")) reader.report("OUT_OF_RANGE", problem);
      }
      return true;
    };
    if (isBlock) reader.enter(readClause);
    else readClause(words);
    return true;
  }
}

/** `ip access-group 140 in` and its like, on a port. */
export function readFilter(words: Words): AclName | undefined {
  const protocol = words.takeOneOf(["ip", "ipv6", "mac"]);
  if (!protocol || !words.take(protocol === "ipv6" ? "traffic-filter" : "access-group", 3)) return undefined;
  const [, id, way] = /^(\S+)\s+(in|out)\b/i.exec(words.rest) ?? [];
  if (id === undefined) return undefined;
  const direction = way?.toLowerCase() === "in" ? "input" : "output";
  return { family: ({ ip: "ipv4", ipv6: "ipv6", mac: "layer2" } as const)[protocol], id, direction };
}
