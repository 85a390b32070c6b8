// The programs that the tests run beside the product.
import { existsSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { addCommand, cache } from "./cache.js";
import { findOnPath, runQuietly, succeeds } from "./programs.js";
import { canMakeEnvironments } from "./python-tools.js";

export type PackageManager = "apt-get" | "dnf" | "brew";

export interface Tool {
  readonly name: string;
  works(): boolean | Promise<boolean>;
  /** Each command, with its file in Debian's packages. */
  readonly commands: Readonly<Record<string, string>>;
  readonly packages: Readonly<Partial<Record<PackageManager | "conda", string>>>;
  /** What its commands need in order to find their own files, when those are unpacked in `root`. */
  variablesIn?(root: string): Record<string, string>;
  /** Gets it from its makers. */
  readonly download?: () => void;
  /** Its makers' page, for a system whose package manager does not have it. */
  readonly page: string;
}

const inUsrBin = (...names: string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, `usr/bin/${name}`]));

const git: Tool = {
  name: "git",
  works: () => succeeds("git", "--version"),
  commands: inUsrBin("git"),
  packages: { "apt-get": "git", dnf: "git", brew: "git", conda: "git" },
  variablesIn: (root) => ({
    GIT_EXEC_PATH: join(root, "usr/lib/git-core"),
    GIT_TEMPLATE_DIR: join(root, "usr/share/git-core/templates"),
  }),
  page: "https://git-scm.com",
};

const OPENSSH = ["ssh", "ssh-add", "ssh-agent", "ssh-keygen"];

const openSsh: Tool = {
  name: "OpenSSH",
  works: () => OPENSSH.every((name) => findOnPath(name)) && succeeds("ssh", "-V"),
  commands: inUsrBin(...OPENSSH),
  packages: { "apt-get": "openssh-client", dnf: "openssh-clients", brew: "openssh", conda: "openssh" },
  page: "https://www.openssh.com",
};

const promtool: Tool = {
  name: "promtool",
  works: () => succeeds("promtool", "--version"),
  commands: inUsrBin("promtool"),
  packages: { "apt-get": "prometheus", dnf: "golang-github-prometheus", brew: "prometheus" },
  page: "https://prometheus.io/download",
};

const ACTIONLINT = "1.7.12";

const actionlint: Tool = {
  name: "actionlint",
  works: () => succeeds("actionlint", "-version"),
  commands: inUsrBin("actionlint"),
  packages: { brew: "actionlint", conda: `actionlint=${ACTIONLINT}` },
  download() {
    const folder = join(cache, "go");
    runQuietly("go", ["install", `github.com/rhysd/actionlint/cmd/actionlint@v${ACTIONLINT}`], { GOBIN: folder });
    addCommand("actionlint", join(folder, "actionlint"));
  },
  page: "https://github.com/rhysd/actionlint",
};

const python: Tool = {
  name: "Python",
  works: canMakeEnvironments,
  commands: inUsrBin("python3"),
  packages: { "apt-get": "python3-venv python3-pip-whl", dnf: "python3", brew: "python", conda: "python=3.12" },
  page: "https://www.python.org",
};

const CHROME_ON_MACOS = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

export function findChromium(): string | undefined {
  const installed = findOnPath("chromium", "chromium-browser", "google-chrome");
  return process.env.CHROMIUM ?? installed ?? (existsSync(CHROME_ON_MACOS) ? CHROME_ON_MACOS : undefined);
}

const chromium: Tool = {
  name: "Chromium",
  // Only a page with text shows that it has its libraries and a font.
  async works() {
    const executablePath = findChromium();
    if (executablePath === undefined) return false;
    const playwright = await import("playwright-core");
    const browser = await playwright.chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    try {
      const page = await browser.newPage();
      await page.setContent("<span>Text</span>");
      return await page.locator("span").isVisible();
    } finally {
      await browser.close();
    }
  },
  commands: { chromium: "usr/lib/chromium/chromium" },
  packages: { "apt-get": "chromium chromium-common fonts-dejavu-core", dnf: "chromium", brew: "google-chrome" },
  variablesIn(root) {
    const file = join(root, "fonts.conf");
    const settings = [
      '<include ignore_missing="yes">/etc/fonts/fonts.conf</include>',
      '<dir prefix="relative">usr/share/fonts</dir>',
      '<cachedir prefix="xdg">fontconfig</cachedir>',
    ];
    writeFileSync(file, `<fontconfig>${settings.join("")}</fontconfig>\n`);
    return { FONTCONFIG_FILE: file };
  },
  // Ubuntu has Chromium only as a snap.
  download() {
    const folder = dirname(createRequire(import.meta.url).resolve("playwright-core/package.json"));
    const browsers = { PLAYWRIGHT_BROWSERS_PATH: join(cache, "playwright") };
    runQuietly(process.execPath, [join(folder, "cli.js"), "install", "--no-shell", "chromium"], browsers);
    const findIt = `require(${JSON.stringify(folder)}).chromium.executablePath()`;
    addCommand("chromium", runQuietly(process.execPath, ["--print", findIt], browsers).trim());
  },
  page: "https://www.google.com/chrome",
};

export const testTools: readonly Tool[] = [git, openSsh, promtool, actionlint, python, chromium];
