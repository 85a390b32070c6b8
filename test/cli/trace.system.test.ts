import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { netiron } from "../support/process.js";
import { scratch } from "../support/scratch.js";

const page = readFileSync("docs/tasks/trace.md", "utf8");
const policy = /```yaml\n([^]*?)```/.exec(page)![1]!;

const running = `ver V5.6.0T163
module 1 ni-mlx-8-port-10g-m
!
lag "up" static id 1
 ports ethernet 1/3 to 1/4
 primary-port 1/3
 deploy
!
access-list 101 deny udp any any eq 53
!
interface ethernet 1/3
 priority 4
 ip access-group 101 in
!
end
`;

function trace(words: string) {
  return netiron(["trace", ...words.split(" ")], { cwd: scratch({ "policy.yaml": policy, "r.cfg": running }) });
}
const json = async (words: string) => JSON.parse((await trace(`${words} --format json`)).stdout);

test("the manual's example prints what it shows", async () => {
  const [, words, stdout] = /\$ netiron trace (.*)\n([^]*?)```/.exec(page)!;
  expect(await trace(words!)).toMatchObject({ code: 0, stdout, stderr: "" });
});

test("JSON has the class, the queue, the marks and the lines", async () => {
  const result = await json("policy.yaml --in 1/1 --out 1/2 --vlan 100 --pcp 3");
  expect(result).toMatchObject({
    priority: 3,
    dropPrecedence: 0,
    dropped: false,
    queue: "acme.q1",
    egress: { dscp: null, pcp: 3, exp: 3 },
  });
  expect(result.steps).toContainEqual(
    expect.objectContaining({
      line: "rate-limit input vlan-id 100 99992032 8388608",
      position: { file: "policy.yaml", line: 10 },
    }),
  );
});

test.each(["r.cfg", "policy.yaml --running r.cfg"])("%s has the ACL on a LAG's primary port", async (source) => {
  expect(await json(`${source} --in 1/4 --protocol udp --destination-port 53`)).toMatchObject({
    priority: 4,
    dropped: true,
    queue: null,
    egress: { dscp: null, pcp: null, exp: null },
  });
});

test.each([
  ["--dscp 64", "0 to 63"],
  ["--pcp 8", "0 to 7"],
  ["--in 9/1", "Slot 9 has no module"],
  ["--protocol 256", "0 to 255"],
  ["--source 10.0.0.1 --destination 2001:db8::1", "IPv4 or IPv6"],
])("%s is refused", async (words, reason) => {
  expect(await trace(`r.cfg ${words}`)).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining(reason) });
});
