import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { run } from "../support/process.js";

const markdown = new MarkdownIt({ html: true });
const tokensOf = (page: string) => markdown.parse(readFileSync(page, "utf8"), {});

function relativeLinksOf(page: string) {
  return tokensOf(page)
    .flatMap(({ children }) => children ?? [])
    .flatMap((token) => token.attrGet("href") ?? token.attrGet("src") ?? [])
    .map((link) => decodeURIComponent(String(link)))
    .filter((link) => !/^[a-z]+:/.test(link));
}

/** As GitHub names them: a repeated heading gets -1, -2 and so on. */
function anchorsOf(page: string) {
  const slugs = tokensOf(page)
    .filter((_, index, tokens) => tokens[index - 1]?.type === "heading_open")
    .map(({ children }) => (children ?? []).map(({ content }) => content).join(""))
    .map((heading) => heading.toLowerCase().replace(/[^\p{L}\p{N}_ -]/gu, ""))
    .map((heading) => heading.replaceAll(" ", "-"));
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}

test("every relative link and anchor in the manual leads somewhere", async () => {
  const { stdout } = await run("git", ["ls-files", "--cached", "--others", "--exclude-standard", "*.md"]);
  const pages = stdout.split("\n").filter((file) => /^(docs\/|examples\/|[^/]+$)/.test(file) && existsSync(file));
  expect(pages).toEqual(expect.arrayContaining(["README.md", "docs/tutorial.md", "examples/README.md"]));
  const anchors = new Map(pages.map((page) => [join(page), anchorsOf(page)]));

  const isBroken = (page: string, link: string) => {
    const [path, anchor] = link.split("#");
    const target = path ? join(dirname(page), path) : join(page);
    return !existsSync(target) || (anchor !== undefined && !anchors.get(target)?.includes(anchor));
  };
  const broken = pages.flatMap((page) =>
    relativeLinksOf(page)
      .filter((link) => isBroken(page, link))
      .map((link) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
