import { BITS_PER_BYTE, formatRate, parseRate, parseSize } from "./units.js";

const QUANTITY = /^([\d.,' _]{1,30}?) ?([kmg]?)(i?)([a-z/]{0,10})$/i;
const IN_THOUSANDS = /^\d{1,3}([,.' _])\d{3}(?:\1\d{3})*$/;

/** The plain numbers that digits with a comma or other separators may stand for. */
function amountsOf(written: string): string[] {
  if (/^\d+(?:\.\d+)?$/.test(written)) return [written];
  const decimal = /^\d*[,.]\d+$/.test(written) ? [written.replace(",", ".").replace(/^\./, "0.")] : [];
  return [...(IN_THOUSANDS.test(written) ? [written.replace(/\D/g, "")] : []), ...decimal];
}

function ratesOf(amount: string, prefix: string, unit: string): string[] {
  if (!/^b(?:ytes?)?(?:ps|\/s(?:ec)?)?$/i.test(unit)) return [];
  const inBits = parseRate(`${amount}${prefix}bps`);
  if (Number.isNaN(inBits)) return [];
  const forBits = `${formatRate(inBits)} for bits`;
  const forBytes = `${formatRate(inBits * BITS_PER_BYTE)} for bytes`;
  return /^by/i.test(unit) ? [forBytes] : [forBits, forBytes];
}

function sizesOf(amount: string, prefix: string, unit: string): string[] {
  const [forBytes, forBits] = [`${amount}${prefix.toUpperCase()}B`, `${amount}${prefix.toUpperCase()}bit`];
  if (/^bytes?$/i.test(unit)) return [forBytes];
  return /^b?$/i.test(unit) ? [`${forBytes} for bytes`, `${forBits} for bits`] : [];
}

/** A hint for an invalid rate or size, which lists the valid spelling of each likely meaning. */
export function respelling(text: string, kind: "rate" | "size"): string | undefined {
  const [, written = "", prefix = "", binary = "", unit = ""] = QUANTITY.exec(text) ?? [];
  const [parse, spellingsOf] = kind === "rate" ? [parseRate, ratesOf] : [parseSize, sizesOf];
  const choices = amountsOf(written).flatMap((amount) => {
    const plain = `${amount}${prefix}${binary}${unit}`;
    if (!Number.isNaN(parse(plain))) return [plain];
    return binary ? [] : spellingsOf(amount, prefix, unit);
  });
  return choices.length > 0 ? `Write ${choices.join(", or ")}.` : undefined;
}
