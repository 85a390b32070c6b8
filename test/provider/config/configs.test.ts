import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { renderConfig } from "../../../provider/plan/plan.js";
import { parseRunningConfig, readingWarnings } from "../../../provider/config/running-config.js";
import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { formatDiagnostic } from "../../../schema/diagnostics/format-diagnostic.js";
import { decodeText, PAGER_PROMPT } from "../../../schema/policy/text.js";
import { encodings, type Rewrite } from "../../support/encodings.js";

const maps = "policy-map gold\n  cir 99992032 cbs 3125000\n!\n";
const ports = `interface ethernet 1/1
 port-name Zürich SSH@pe1#
 rate-limit input vlan-id 100 policy-map gold
 rate-limit input nonsense
!
interface ethernet 1/2
 enable
 rate-limit output 8144000 64000
!
`;
const backup = `ver V5.8.0fT163\nmodule 1 ni-mlx-8-port-10g-m\n!\nhostname pe1\n${maps}${ports}end\n`;
const whole = `!Current configuration:\n!\n${backup}`;
const fake = "interface ethernet 1/5\n rate-limit input 8144000 64000\n";

const parse = (content: string | Buffer, isLive?: boolean) =>
  parseRunningConfig(decodeText(Buffer.from(content)), { file: "r.cfg", isLive });

function meaning(content: string | Buffer, isLive?: boolean) {
  const config = parse(content, isLive);
  const warnings = readingWarnings(config).map(({ code, position }) => `${code} ${position?.excerpt?.trim() ?? ""}`);
  return { qos: renderConfig(config.qos), hardware: config.hardware, hostname: config.hostname, warnings };
}

const warningLines = (content: string | Buffer) =>
  readingWarnings(parse(content)).map(({ position }) => position?.line);

function refusal(content: string | Buffer) {
  try {
    parse(content);
  } catch (error) {
    if (error instanceof NetironError) return formatDiagnostic(error.diagnostic);
    throw error;
  }
  return "accepted";
}

const eachLine = (prefix: string) => (text: string) => text.replace(/^(?=.)/gm, prefix);
const paged = (erasure: string) => (text: string) =>
  text.replace(/^(?= rate-limit|interface| {2}cir|end)/gm, PAGER_PROMPT + erasure);
const [back, blanks] = ["\b".repeat(66), " ".repeat(66)];

test("the sample has something to lose", () => {
  expect(meaning(whole).qos.join("\n")).toMatch(/cir 99992032[^]*vlan-id 100[^]*output 8144000/);
  expect(warningLines(whole)).toEqual([13]);
});

describe.each([
  ["a whole configuration", whole],
  ["a backup without the header", backup],
  ["a section", maps + ports],
])("%s", (_, sample) => {
  test.each<[string, Rewrite]>([
    ...encodings,
    ["tabs", (text) => text.replace(/ +/g, "\t")],
    ["a margin", eachLine("    ")],
    ["zero-width spaces", eachLine("\u200b")],
    ["colours", (text) => text.replace(/^(.+)$/gm, "\x1b[1;32m$1\x1b[0m\x1b[K")],
    ["a window title", (text) => `\x1b]0;me@box: ~\x07${text}`],
    ["NUL after each line end", (text) => `\0${text.replaceAll("\n", "\n\r\0")}`],
    ["0xFF bytes", (text) => Buffer.from(eachLine("\xff")(text), "latin1")],
    ["0xFF in UTF-8", (text) => Buffer.concat([Buffer.from(text.replaceAll(" ", "\u00a0")), Buffer.from([0xff])])],
    ["a pager erased by backspaces", paged(back + blanks + back)],
    ["a pager erased one by one", paged("\b \b".repeat(66))],
    ["a pager erased by returns", paged(`\r${blanks}\r`)],
    ["a pager erased by an escape", paged("\r\x1b[K")],
    ["a pager erased by cursor moves", paged(`\x1b[66D${blanks}\x1b[66D`)],
    ["a pager whose backspaces were dropped", paged(blanks)],
    ["a pager whose backspaces are spelt out", paged((back + blanks + back).replaceAll("\b", "^H"))],
    ["a pager whose marker was dropped", (text) => paged(back + blanks + back)(text).replaceAll(PAGER_PROMPT, "")],
    ["timestamps", eachLine("09:41:07.123: ")],
    ["dated timestamps", eachLine("2024-03-01T09:41:07Z ")],
    ["timestamps in brackets", eachLine("[Fri Mar 01 09:41:07.123 2024] ")],
    ["timestamps without a gap", eachLine("[09:41:07]")],
    ["timestamps and a pager", (text) => eachLine("09:41:07 ")(paged(back + blanks + back)(text))],
  ])("with %s reads the same, on the same lines", (_, rewrite) => {
    expect(meaning(rewrite(sample))).toEqual(meaning(sample));
    expect(warningLines(rewrite(sample))).toEqual(warningLines(sample));
  });

  test.each<[string, Rewrite]>([
    [
      "a PuTTY log",
      (text) =>
        `=~=~=~= PuTTY log 2024.03.01 09:41:07 =~=~=~=\nlogin as: me\nversion 2 of the rules applies\nSSH@pe1>en\nPassword:\nSSH@pe1#sh rn\b \bun\n${text}SSH@pe1#exit\n`,
    ],
    ["a typescript", (text) => `Script started on 2024-03-01\n$ ssh pe1\nSSH@pe1#wr t\n${text}\nScript done on 2024\n`],
    ["a console log", (text) => `NetIron MLX-4 Router#show run\n${text}NetIron MLX-4 Router#`],
    ["a backup's comments", (text) => `!RANCID-CONTENT-TYPE: foundry\n!\n! IronWare : Version 5.8.0fT163\n${text}`],
    ["other output", (text) => `SSH@pe1#show rate-limit\n${fake}SSH@pe1#sh run\n${text}SSH@pe1#sh rate-limit\n${fake}`],
    ["a filtered banner", (text) => `SSH@pe1#sh run | i banner\nbanner motd ^C\nSSH@pe1#sh run\n${text}`],
    ["a trailing prompt alone", (text) => `${text}SSH@pe1#`],
    ["show in configuration mode", (text) => `SSH@pe1#conf t\nSSH@pe1(config)#show run\n${text}SSH@pe1(config)#end`],
  ])("in %s reads the same", (_, rewrite) => expect(meaning(rewrite(sample))).toEqual(meaning(sample)));
});

test("text before the header is not configuration", () => {
  expect(meaning(`banner - keep out\nhostname other\n${fake}end\n${whole}`)).toEqual(meaning(whole));
});

test("sections from several commands are read together", () => {
  const log = `SSH@pe1#show run | begin policy-map\n${maps}SSH@pe1#show run int\n${ports}SSH@pe1#`;
  expect(meaning(log)).toEqual(meaning(maps + ports));
});

const withBanner = (banner: string) => whole.replace("policy-map gold\n", () => `${banner}\npolicy-map gold\n`);
const bannerText = `end\n!Current configuration:\nver V1.0T163\nSSH@pe1>show run\n${fake}`;

const banners = [
  ...["^C", "\x03", "$", "#", "%", '"', "^", "§", "Z"].map((mark) => `banner motd ${mark}\n${bannerText}${mark}`),
  `banner exec_mode $ Hello\n${bannerText}Goodbye $`,
  `banner ^C\n${bannerText.replaceAll("\n", "^C\n")}^C`,
  `banner incoming ^C\n${bannerText}^C\nbanner motd ^C\n${bannerText}^C`,
  "banner motd $ one line $",
  "banner motd require-enter-key",
];

test.each(banners.map((banner) => [banner.split("\n")[0], banner]))(
  "the banner that starts with %j hides nothing and adds nothing",
  (_, banner) => {
    expect(meaning(withBanner(banner))).toEqual(meaning(whole));
    expect(meaning(withBanner(banner), true)).toEqual(meaning(whole));
  },
);

test.each([
  ["an unclosed banner", withBanner("banner motd ^C\nHello"), "r.cfg:7: error UNCLOSED_BANNER"],
  ["one that a hash would close", withBanner("banner motd $\nusername a password 8 $1$x"), "r.cfg:7: error UNCLOSED"],
  ["one that a prompt would close", `banner motd #\n${maps}SSH@pe1#`, "r.cfg:1: error UNCLOSED_BANNER"],
  ["one that the next would close", withBanner("banner motd $\nHi\nbanner exec $\nHo\n$"), "r.cfg:7: error UNCLOSED"],
  ["two configurations", `${whole}SSH@pe1#show run\n${whole}`, /r.cfg:21: .*one at line 1,/],
  ["a backup before a configuration", backup + whole, /r.cfg:20: .*one at line 1,/],
  ["a backup after a configuration", whole + backup, /r.cfg:20: .*one at line 3,/],
  ["one section twice", `SSH@pe1#sh run int\n${fake}SSH@pe1#sh run int\n${fake}`, /r.cfg:5: .*one at line 2,/],
  ["sections of two routers", `SSH@a#sh run int\n${fake}SSH@b#sh run int\n${ports}`, /r.cfg:4: .*more than one/],
  ["a pager that was quit", whole.replace("end\n", "SSH@pe1#\nend\n"), "r.cfg:18: error SHORT_READ"],
  ["a pager that hides the indentation", paged(" ".repeat(40))(whole), "r.cfg:8: error AMBIGUOUS_TEXT"],
  ["show version", "System Mode: MLX\nIronWare : Version 6.0.0jT163\n", /r.cfg:2: .*output of "show version"/],
  ["another show", `\nSSH@pe1#show rate-limit\n${fake}`, /r.cfg:2: .*does not print a configuration/],
  ["a filter", "SSH@pe1#sh run | inc rate\n rate-limit input 8144 10\n", /r.cfg:1: .*"\| include"/],
  ["another system", "!\nversion 15.2\nhostname r1\nend\n", /r.cfg:2: .*another system/],
  ["an empty file", "", "holds no configuration"],
  ["gzip", gzipSync(whole), "NOT_TEXT: The file is a compressed file"],
  ["binary data", Buffer.from(Array.from({ length: 4000 }, (_, index) => (index * 37) % 256)), "NOT_TEXT"],
  ["rich text", `{\\rtf1\\ansi\n${whole}}`, "rich-text"],
  ["UTF-32", Buffer.from(`\xff\xfe\0\0${whole.replace(/[^]/g, "$&\0\0\0")}`, "latin1"), "UTF-32"],
])("%s is refused", (_, content, expected) => expect(refusal(content)).toMatch(expected));

test("a live read goes on past an unclosed banner, and says so", () => {
  const { qos, warnings } = meaning(withBanner("banner motd ^C\nHello"), true);
  expect(qos).toEqual(meaning(whole).qos);
  expect(warnings).toContain("UNCLOSED_BANNER ");
});

describe("typed commands", () => {
  const typed = "SSH@pe1#conf t\nSSH@pe1(config)#int e 1/1\nSSH@pe1(config-if-e1000-1/1)#rate-limit input 8144 10\n";

  test("alone are refused", () => {
    expect(refusal(typed)).toMatch("r.cfg:2: error TYPED_COMMANDS");
    expect(refusal("pe1(config-policymap gold)#cir 8144 cbs 10")).toMatch("r.cfg:1: error TYPED_COMMANDS");
  });

  test("before a configuration are in it", () => {
    expect(meaning(`${typed}SSH@pe1(config-if-e1000-1/1)#show run\n${whole}`)).toEqual(meaning(whole));
  });

  test.each([whole, backup])("after a configuration are reported", (text) => {
    expect(meaning(text + typed).qos).toEqual(meaning(text).qos);
    expect(meaning(text + typed).warnings).toContain("TYPED_COMMANDS ");
  });
});

test("configuration without its command is reported beside a section that has one", () => {
  const warnings = readingWarnings(parse(`${maps}SSH@pe1#show run int\n${fake}`));
  expect(warnings).toMatchObject([{ code: "IGNORED_TEXT", position: { line: 1 } }]);
});

test.each([
  "username me password hunter2",
  "enable super-user-password hunter2",
  "snmp-server community hunter2 ro",
  "tacacs-server key hunter2",
  "neighbor 192.0.2.1 password hunter2",
  "ip ospf md5-authentication key-id 1 key hunter2",
])("%s is not printed, even from inside a QoS block", (line) => {
  const config = parse(whole.replace("  cir", ` ${line}\n  cir`));
  expect(config.lineDiagnostics.map(({ position }) => position?.line)).toContain(8);
  expect(JSON.stringify(config.lineDiagnostics)).not.toContain("hunter2");
  expect(refusal(`SSH@pe1(config)#${line}`)).toMatch(/^(?![^]*hunter2).*TYPED_COMMANDS/);
});
