import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { netiron } from "../../support/process.js";
import { scratch } from "../../support/scratch.js";
import { launch, lowestContrast } from "./browser.js";
import { business, cerConfig, crowd, HOSTILE, hostileConfig, policyOf } from "./policies.js";

let browser: Browser;
beforeAll(async () => void (browser = await launch()));
afterAll(() => browser?.close());

const sources = {
  "business.yaml": policyOf({ pe1: business }),
  "crowd.yaml": policyOf({ metro1: crowd(500) }),
  "hostile.yaml": policyOf({ [HOSTILE]: business, pe2: business }),
  "hostile.cfg": hostileConfig,
  "cer.cfg": cerConfig,
};
type Source = keyof typeof sources;
const reports = new Map<Source, string>();

async function reportOf(source: Source) {
  const cwd = scratch({ [source]: sources[source] });
  expect(await netiron(["report", source, "--out", "r.html"], { cwd })).toMatchObject({ code: 0 });
  return readFileSync(join(cwd, "r.html"), "utf8");
}

/** `events` gathers whatever a self-contained page should never cause. */
async function visit(source: Source, options: BrowserContextOptions = {}) {
  reports.set(source, reports.get(source) ?? (await reportOf(source)));
  const url = pathToFileURL(join(scratch({ "r.html": reports.get(source)! }), "r.html")).href;
  const page = await browser.newPage(options);
  onTestFinished(() => page.close());
  const events: string[] = [];
  page.on("console", (message) => events.push(message.text()));
  page.on("pageerror", (error) => events.push(error.message));
  page.on("dialog", (dialog) => (events.push(`dialog ${dialog.message()}`), dialog.dismiss()));
  page.on("request", (request) => request.url() !== url && events.push(request.url()));
  await page.goto(url);
  return { page, events };
}

const rowOf = (page: Page, name: string) => page.locator(`.row:has(> .name:text-is("${name}"))`);
const ratesOf = (page: Page, name: string) => rowOf(page, name).locator("> .guaranteed, > .peak").allInnerTexts();
const shownServices = (page: Page) => page.locator(".service > summary > .name:visible").allInnerTexts();

test.each(Object.keys(sources) as Source[])("%s loads without an error or a request", async (source) => {
  const { page, events } = await visit(source);
  expect(await page.locator("#filter").isVisible()).toBe(true);
  expect(events).toEqual([]);
});

test("the guide's shares are shown, with bars to match, and a tree on two ports once", async () => {
  const { page } = await visit("business.yaml");
  expect(await ratesOf(page, "acme")).toEqual(["667 Mbit/s", "1 Gbit/s"]);
  expect(await ratesOf(page, "globex")).toEqual(["333 Mbit/s", "500 Mbit/s"]);
  expect(await ratesOf(page, "queue 7")).toEqual(["2.05 Gbit/s", "10 Gbit/s"]);
  expect(await ratesOf(page, "queue 0")).toEqual(["455 Mbit/s", "10 Gbit/s"]);
  const [whole, peak, guaranteed] = await rowOf(page, "globex")
    .locator("svg, rect")
    .evaluateAll((shapes) => shapes.map((shape) => shape.getBoundingClientRect().width));
  expect([peak! / whole!, guaranteed! / whole!]).toEqual([expect.closeTo(1 / 2), expect.closeTo(1 / 3)]);
  expect(await page.locator(".tree h4").last().innerText()).toContain("1/3-1/4: HQoS business");
});

test("maps mark what they change, and each drop precedence has its curve", async () => {
  const { page } = await visit("business.yaml");
  const changed = page.locator(".map:has-text('voice') tr:has(mark)");
  expect(await changed.locator("th, mark").allInnerTexts()).toEqual(["7", "46EF"]);
  expect(await page.locator(".chart .curve").count()).toBe(4);
  const cells = await page.locator(".curves tbody tr:last-child td").allInnerTexts();
  expect(cells).toEqual(["128 KB", "768 KB", "20% at 16 KB", "1.83%"]);
});

test("what a tree's rates rest on stands right under it", async () => {
  const { page } = await visit("cer.cfg");
  expect(await page.innerText(".tree > .note")).toContain("--weights");
});

test("500 customers start folded, and the filter finds one by its VLAN or its name", async () => {
  const { page, events } = await visit("crowd.yaml");
  expect(await shownServices(page)).toEqual([]);
  await page.fill("#filter", "vlan 181");
  expect(await shownServices(page)).toEqual(["customer81"]);
  expect(await ratesOf(page, "customer81")).toEqual(["15.6 Mbit/s", "100 Mbit/s"]);
  expect(await page.locator("tr[data-find]:visible").allInnerTexts()).toEqual([expect.stringContaining("customer81")]);
  expect(await page.innerText("#found")).toBe("2 matches");
  await page.fill("#filter", "CUSTOMER499");
  expect(await shownServices(page)).toEqual(["customer499"]);
  await page.fill("#filter", "nobody");
  expect([await page.innerText("#found"), await page.innerText("main")]).toEqual(["0 matches", ""]);
  await page.fill("#filter", "");
  expect([await shownServices(page), await rowOf(page, "site62").isVisible()]).toEqual([[], true]);
  expect(events).toEqual([]);
});

test("the filter takes a number whole, and knows devices", async () => {
  const { page } = await visit("hostile.yaml");
  await page.fill("#filter", "100");
  expect(await shownServices(page)).toEqual(["acme", "acme"]);
  await page.fill("#filter", "pe2 1000");
  expect(await shownServices(page)).toEqual(["globex"]);
  await page.getByRole("link", { name: "Capacity" }).click();
  expect([await page.inputValue("#filter"), await page.isVisible("#device-2-capacity")]).toEqual(["", true]);
});

test("the buttons open a tree, whose headings stay in sight", async () => {
  const { page } = await visit("crowd.yaml");
  await page.getByRole("button", { name: "Services" }).click();
  expect(await shownServices(page)).toHaveLength(500);
  await rowOf(page, "customer400").scrollIntoViewIfNeeded();
  const [header, head] = [await page.locator("header").boundingBox(), await page.locator(".head").boundingBox()];
  const device = await page.locator(".device").boundingBox();
  expect([header!.y, device!.y, head!.y]).toEqual([0, header!.height, header!.height + device!.height]);
});

test("without script, a tree opens by hand and the filter is not offered", async () => {
  const { page } = await visit("crowd.yaml", { javaScriptEnabled: false });
  expect(await page.locator("#filter").isVisible()).toBe(false);
  await rowOf(page, "site62").click();
  expect(await shownServices(page)).toEqual(["customer496", "customer497", "customer498", "customer499"]);
});

test("print has every customer, on white", async () => {
  const { page } = await visit("crowd.yaml", { colorScheme: "dark" });
  await page.emulateMedia({ media: "print" });
  const printed = await page.innerText("main");
  expect(printed.match(/^customer\d+$/gm)).toHaveLength(1000);
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe("rgb(255, 255, 255)");
});

test("all text has a contrast of 4.5 to 1, in light and in dark", async () => {
  const { page } = await visit("business.yaml");
  const backgrounds = new Set();
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
    expect(await page.evaluate(lowestContrast)).toBeGreaterThanOrEqual(4.5);
  }
  expect(backgrounds.size).toBe(2);
});

test.each(["hostile.yaml", "hostile.cfg", "cer.cfg"] as const)("%s never scrolls sideways", async (source) => {
  const { page } = await visit(source);
  await page.locator("details").evaluateAll((all) => all.forEach((each) => each.setAttribute("open", "")));
  for (const width of [320, 390, 780, 1000, 1400]) {
    await page.setViewportSize({ width, height: 800 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
});

test("a device's name stays text", async () => {
  const { page } = await visit("hostile.yaml");
  expect(await page.locator("main > nav a").allInnerTexts()).toEqual([HOSTILE, "pe2"]);
  expect(await page.locator("article").first().getAttribute("data-name")).toBe(HOSTILE);
  expect(await page.locator("script").count()).toBe(1);
});

test("so does every name in a running configuration", async () => {
  const { page } = await visit("hostile.cfg");
  const text = await page.innerText("main");
  for (const tag of ["", "<b>", "<i>", "<u>", "<s>", "</pre>"])
    expect(text).toContain(`${tag}<script>alert(1)</script>`);
  expect(text).toContain("LAG '><img/src=x/onerror=alert(1)>");
  expect(await page.locator("script, img, i, u, s").count()).toBe(1);
});

test("the page's security policy stops a script that is not its own", async () => {
  const { page, events } = await visit("business.yaml");
  await page.evaluate(() => {
    document.body.append(Object.assign(document.createElement("script"), { text: "document.title = 'ran'" }));
  });
  expect(await page.title()).toBe("QoS report: business.yaml");
  await expect.poll(() => events).toEqual([expect.stringContaining("Content Security Policy")]);
});
