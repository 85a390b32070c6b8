import { markup } from "../markup.js";

/**
 * The part of the page's script that says what a query finds: `search(text)`. An item has to match every word, one of
 * the ports, one of the VLANs and one of the routers that the query names.
 *
 * A word has several readings, the strictest first, and takes the first that finds anything. So `customer8` does not
 * find customer81 if there is a customer8, and yet a name is found before it has been typed to its end.
 */
export const matching = markup`
  const fold = (text) => text.normalize("NFKD").replace(/\\p{M}/gu, "").toLowerCase();
  const wordsOf = (text) => text.split(/[^\\p{L}\\p{N}]+/u);
  const listIn = (text = "") => text.split(" ").filter(Boolean);
  const rangeOf = (first, last = first) => [Number(first), Number(last)];

  const routers = all("article").map((element) => ({
    element, name: fold(element.dataset.name), lags: JSON.parse(element.dataset.lags),
  }));
  const items = routers.flatMap((router) => [...router.element.querySelectorAll("[data-find]")].map((element) => {
    const own = listIn(element.dataset.ports);
    const lags = router.lags.filter(({ ports }) => ports.some((port) => own.includes(port)));
    const text = fold([element.dataset.find, ...lags.map(({ name }) => "lag " + name)].join(" "));
    return {
      element, router, text, words: wordsOf(text), lags: lags.map(({ name }) => fold(name)),
      ports: [...own, ...lags.flatMap(({ ports }) => ports)],
      vlans: listIn(element.dataset.vlans).map((range) => rangeOf(...range.split("-"))),
    };
  }));

  const PORTS = /(?<![^ ,])(?:e[a-z]{0,7} ?)?(\\d\\d?)\\/(\\d\\d?)(?: ?(?:-|to) ?(?:e[a-z]{0,7} ?)?(?:\\1\\/)?(\\d\\d?))?(?![^ ,])/g;
  const VLANS = /(?<![^ ,])vlans? ?(\\d+)(?: ?(?:-|to) ?(\\d+))?(?![^ ,])/g;
  const overlaps = (ranges, [first, last]) => ranges.some(([from, to]) => from <= last && first <= to);

  function parse(text) {
    const [ports, vlans] = [[], []];
    let rest = fold(text).replace(/\\s+/g, " ");
    const lags = [...new Set(items.flatMap((item) => item.lags))]
      .sort((a, b) => b.length - a.length)
      .filter((name) => {
        const before = " " + rest + " ";
        const after = before.replace(" lag " + name + " ", " ").replace(' lag "' + name + '" ', " ");
        rest = after.trim();
        return after !== before;
      });
    rest = rest.replace(PORTS, (whole, slot, first, last = first) => {
      if (/^e/.test(whole) && !"ethernet".startsWith(/^[a-z]+/.exec(whole)[0])) return whole;
      for (let number = Math.min(first, last); number <= Math.max(first, last); number += 1) ports.push(Number(slot) + "/" + number);
      return "";
    }).replace(VLANS, (_, first, last) => (vlans.push(rangeOf(first, last)), ""));
    const terms = rest.split(/[ ,]+/).filter(Boolean);
    const named = routers.filter(({ name }) => terms.includes(name));
    return { lags, ports, vlans, named, terms: terms.filter((term) => !named.some(({ name }) => name === term)) };
  }

  function endsItsNumber(text, term) {
    const isDigit = (character) => /\\d/.test(character ?? "");
    for (let at = text.indexOf(term); at !== -1; at = text.indexOf(term, at + 1))
      if (!isDigit(text[at + term.length]) && !(isDigit(term[0]) && isDigit(text[at - 1]))) return true;
    return false;
  }

  function readingsOf(term) {
    const inTexts = (holds) => ({ text, router }) => holds(text) || holds(router.name);
    const asWord = ({ words }) => words.includes(term);
    const asNumbered = inTexts((text) => endsItsNumber(text, term));
    const asPart = inTexts((text) => text.includes(term));
    const [, first, last] = /^(\\d+)(?:-(\\d+))?$/.exec(term) ?? [];
    const asVlan = ({ vlans }) => overlaps(vlans, rangeOf(first, last));
    if (last) return [(item) => asVlan(item) || asNumbered(item)];
    if (first) return [(item) => asVlan(item) || asWord(item), asNumbered];
    if (/\\d$/.test(term)) return [asNumbered, asPart];
    return term.length <= 2 ? [asWord, asPart] : [asPart];
  }

  function search(text) {
    const { lags, ports, vlans, named, terms } = parse(text);
    const isOnPort = (item) => item.ports.some((port) => ports.includes(port)) || item.lags.some((name) => lags.includes(name));
    const tests = [
      ...(ports.length + lags.length > 0 ? [isOnPort] : []),
      ...(vlans.length > 0 ? [(item) => vlans.some((range) => overlaps(item.vlans, range))] : []),
      ...terms.map((term) => readingsOf(term).find((reading) => items.some(reading)) ?? (() => false)),
    ];
    if (tests.length === 0) return named.length > 0 ? { hits: named.map(({ element }) => element), terms, isOfRouters: true } : undefined;
    const isChosen = ({ router }) => named.length === 0 || named.includes(router);
    return { terms, hits: items.filter((item) => isChosen(item) && tests.every((test) => test(item))).map(({ element }) => element) };
  }
`;
