import { chromium } from "playwright-core";
import { findChromium } from "../../../scripts/tools/test-tools.js";

export const launch = () =>
  chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });

/** Runs in the page: the lowest WCAG contrast of any text against what is behind it. */
export function lowestContrast() {
  const channels = (colour: string) => colour.match(/[\d.]+/g)!.map(Number);
  const luminance = (colour: string) => {
    const linear = channels(colour).map((value) => (value <= 10 ? value / 3294 : (value / 269 + 0.0521) ** 2.4));
    return 0.2126 * linear[0]! + 0.7152 * linear[1]! + 0.0722 * linear[2]!;
  };
  const behind = (element: Element): string => {
    const colour = getComputedStyle(element).backgroundColor;
    return channels(colour)[3] === 0 ? behind(element.parentElement!) : colour;
  };
  const hasText = ({ childNodes }: Element) => [...childNodes].some((node) => node instanceof Text && node.data.trim());
  const ratios = [...document.querySelectorAll("body :not(script)")].filter(hasText).map((element) => {
    const { color, fill } = getComputedStyle(element);
    const pair = [luminance(element instanceof SVGElement ? fill : color), luminance(behind(element))];
    return (Math.max(...pair) + 0.05) / (Math.min(...pair) + 0.05);
  });
  return Math.min(...ratios);
}
