import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { netiron } from "../../support/process.js";
import { launch, lowestContrast } from "./browser.js";
import { fleet, HOSTILE } from "./policies.js";

const folder = mkdtempSync(join(tmpdir(), "report-"));
const urlOf = (name: string) => pathToFileURL(join(folder, `${name}.html`)).href;
const events: string[] = [];
let browser: Browser;
let page: Page;

beforeAll(async () => {
  writeFileSync(join(folder, "fleet.yaml"), fleet());
  const sources = { fleet: "fleet.yaml", guide: resolve("test/fixtures/whole-guide.yaml") };
  for (const [name, source] of Object.entries(sources))
    expect(await netiron(["report", source, "--out", `${name}.html`], { cwd: folder })).toMatchObject({ code: 0 });
  browser = await launch();
  page = await browser.newPage();
  page.on("console", (message) => events.push(message.text()));
  page.on("pageerror", (error) => events.push(error.message));
});
afterEach(() => expect(events.splice(0)).toEqual([]));
afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

async function open(name: string, hash = "", width = 1280) {
  await page.goto("about:blank");
  await page.setViewportSize({ width, height: 800 });
  await page.goto(urlOf(name) + hash);
}

/** The texts of what is shown. Playwright's own `:visible` takes seconds on a page of this size. */
const shown = (selector: string) =>
  page.evaluate(
    (wanted) =>
      [...document.querySelectorAll<HTMLElement>(wanted)]
        .filter((element) => element.checkVisibility())
        .map(({ innerText }) => innerText.replace(/\s+/g, " ").trim()),
    selector,
  );
const routers = async () => (await shown("article h2")).map((title) => title.split(" ")[0]);
const firstCells = (section: string) => shown(`section[id$="-${section}"] tbody td:first-child`);
const topOf = (selector: string) => page.locator(selector).evaluate((element) => element.getBoundingClientRect().top);
const nextFrame = () => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));

test("it opens with the ports that are most oversold and fullest, and with the warnings", async () => {
  await open("fleet");
  expect((await shown("#oversold .usage")).slice(0, 3)).toEqual([
    "pe7 2/7 input 2.48 Gbit/s on 1 Gbit/s over the limit of 2 2.48×",
    "pe1 1/2 input 140 Gbit/s on 10 Gbit/s 14.00×",
    "pe1 1/1 output 135 Gbit/s on 10 Gbit/s 13.50×",
  ]);
  expect((await shown("#fullest .usage")).slice(0, 3)).toEqual([
    "pe1 1/2 VLAN policers, input 900 of 990",
    "pe1 1/1 HQoS services 400 of 512†",
    "pe3 1/1 HQoS spares taken 5 of 12",
  ]);
  expect(await shown("#overview .warning")).toEqual([expect.stringMatching(/^OVERSOLD.*"C7049".*first of 2, on pe7$/)]);
  expect(await topOf("#overview .warning")).toBeLessThan(700);
  expect(await routers()).toHaveLength(20);
  const lost = await page.evaluate(() => [...document.links].filter(({ hash }) => !document.querySelector(hash)));
  expect(lost).toEqual([]);
});

test.each([1280, 390])("at %i pixels, the router's name and the navigation stay in view", async (width) => {
  await open("fleet", "#device-12-policers", width);
  await page.evaluate(() => scrollBy(0, 300));
  await nextFrame();
  const { height } = (await page.locator("header").boundingBox())!;
  expect([await topOf("header"), await topOf("#device-12 .device")]).toEqual([0, height]);
  expect(await page.inputValue("#router")).toBe("device-12");
  await page.selectOption("#router", { label: "pe3" });
  expect(await topOf("#device-3")).toBeCloseTo(height, -1);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
});

test("a service in a spare has its customer and tariff, and the free spares share a row", async () => {
  await open("fleet");
  const names = await shown("#device-3 .tree .name");
  expect(names).toEqual(expect.arrayContaining(["Q0 Acme · queued", "3 free spares"]));
  expect(names.filter((name) => /spare\d/.test(name))).toEqual([]);
  await page.fill("#filter", "muller queued");
  expect(await shown(".service > summary > .name")).toEqual(["Q3 Müller & Söhne · queued"]);
  expect(await shown("tr[data-find]")).toEqual([expect.stringContaining("1/1 input Q3 Müller & Söhne · queued")]);
  await page.fill("#filter", "<script>");
  expect((await shown("tr[data-find]"))[0]).toContain(HOSTILE);
});

test("the filter tells pe1 from pe10, and customer8 from customer81", async () => {
  await open("fleet");
  const found = async (query: string) => (await page.fill("#filter", query), routers());
  expect(await found("pe1")).toEqual(["pe1"]);
  expect(await shown("h3")).toEqual(expect.arrayContaining(["Ports", "Capacity"]));
  expect(await found("PE2, pe10")).toEqual(["pe2", "pe10"]);
  expect(await found("pe2 acme")).toEqual(["pe2"]);
  expect(await found("C7049")).toEqual(["pe7"]);
  expect(await found("C1900")).toEqual(["pe19"]);
  await found("customer8");
  expect(await shown(".service > summary > .name")).toEqual(["customer8"]);
});

test("the filter knows ports and LAGs as an engineer writes them", async () => {
  await open("guide");
  const expectPorts = async (queries: string[], ports: string[]) => {
    for (const query of queries) {
      await page.fill("#filter", query);
      expect([query, await firstCells("ports")]).toEqual([query, ports]);
    }
  };
  await expectPorts(["1/1", "e1/1", "e 1/1", "eth1/1", "Ethernet 1/1"], ["1/1"]);
  await expectPorts(["1/1-1/3", "1/1-4", "e 1/1 to 1/3", "1/1, 1/3"], ["1/1", "1/3"]);
  await expectPorts(["2/2", "2/2-2/8"], ["2/1-2/2"]);
  await expectPorts(["2/5-2/8", "1/10", "ve1/1"], []);
  for (const query of ["core", "lag core", 'LAG "core"', "1/7", "e1/8"]) {
    await expectPorts([query], ["1/8 LAG core: 1/7-1/8"]);
    expect(await shown(".tree h4")).toEqual([expect.stringContaining("1/8: port scheduler")]);
  }
});

test("the filter finds a code point by its name, and a VLAN wherever it is set", async () => {
  await open("guide");
  await page.fill("#filter", "AF41");
  expect(await shown(".map:has(mark) .found")).toEqual(["34AF41"]);
  for (const query of ["101", "vlan 101", "vlan101", "101-150"]) {
    await page.fill("#filter", query);
    expect(await shown(".settings > div")).toEqual(["vlan 101 priority 5"]);
    expect(await shown("#device-1-policers tbody tr")).toEqual([expect.stringContaining("VLAN group 10")]);
  }
  await page.fill("#filter", "vlan 10");
  expect(await page.innerText("#found")).toBe("0 matches");
});

test("clearing the filter returns to the place that was left, or stays at the result", async () => {
  await open("fleet", "#device-9-policers");
  const left = await topOf("#device-9-policers");
  await page.locator("#filter").pressSequentially("C70");
  await page.keyboard.press("Escape");
  expect(await topOf("#device-9-policers")).toBeCloseTo(left, -1);

  const row = '.service[data-find*="customer333 "]';
  await page.fill("#filter", "customer333");
  await page.click(`${row} > summary`);
  const before = await topOf(row);
  await page.fill("#filter", "");
  expect(await topOf(row)).toBeCloseTo(before, -1);
  expect(await shown(".service > summary > .name")).toContain("customer334");
});

test("Back and a reload apply the filter that they show", async () => {
  await open("fleet");
  const state = async () => [await page.inputValue("#filter"), (await routers()).length];
  await page.fill("#filter", "C7049");
  await page.click('#device-7 a[href$="-capacity"]');
  expect(await state()).toEqual(["", 20]);
  await page.goBack();
  await expect.poll(state).toEqual(["C7049", 1]);
  await page.goto(urlOf("guide"));
  await page.goBack();
  await expect.poll(state).toEqual(["C7049", 1]);
  await page.reload();
  expect(await state()).toEqual(["C7049", 1]);
});

test("Shift+Tab never hides a row under a heading", async () => {
  await open("fleet", "", 800);
  await page.locator("#device-1 .group > summary").last().focus();
  for (let step = 0; step < 24; step += 1) {
    await page.keyboard.press("Shift+Tab");
    await nextFrame();
    const isOnTop = await page.evaluate(() => {
      const { left, top } = document.activeElement!.getBoundingClientRect();
      return document.activeElement!.contains(document.elementFromPoint(left + 20, top + 2));
    });
    expect([step, isOnTop]).toEqual([step, true]);
  }
});

test("its text has contrast in light and in dark, and print has every policer", async () => {
  await open("fleet");
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme });
    await page.evaluate(() =>
      document.querySelectorAll(".group .group ~ .group, tr ~ tr ~ tr").forEach((each) => each.remove()),
    );
    expect(await page.evaluate(lowestContrast)).toBeGreaterThanOrEqual(4.5);
  }
  await open("fleet");
  await page.emulateMedia({ media: "print" });
  expect(await shown("#device-1-policers tbody tr")).toHaveLength(900);
  expect(await shown("#device-1 .service > summary")).toHaveLength(400);
  await page.emulateMedia({ media: "screen" });
});
