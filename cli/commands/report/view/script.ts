import { markup } from "./markup.js";

/**
 * The filter and the buttons that open the trees; the page is whole without them. A number must match a whole word, so
 * that 100 finds neither VLAN 1000 nor port 1/100. Line breaks are left out, so every statement needs its semicolon.
 */
export const script = markup`
  const FEW = 4;
  const all = (selector) => [...document.querySelectorAll(selector)];
  const [filter, found] = all("#filter, #found");
  const items = all("[data-find]").map((element) => {
    const text = [element.dataset.find, element.closest("article").dataset.name].join(" ").toLowerCase();
    return { element, text, words: text.split(/[ ,.()]+/) };
  });
  const holders = all("[data-holds]");
  let openBefore;

  const isNumber = (term) => /^[0-9/]+$/.test(term);
  const matches = ({ text, words }, terms) => terms.every((term) => (isNumber(term) ? words : text).includes(term));

  function reveal(element) {
    element.hidden = false;
    for (let above = element.parentElement; above; above = above.parentElement) {
      above.hidden = false;
      if (above.matches("details")) above.open = true;
    }
  }

  function applyFilter() {
    const terms = filter.value.toLowerCase().split(/[ ,]+/).filter(Boolean);
    const isFiltering = terms.length > 0;
    openBefore ??= new Set(all("details[open]"));
    for (const details of all("details")) details.open = openBefore.has(details);
    for (const element of [...items.map((item) => item.element), ...holders]) element.hidden = isFiltering;
    const hits = new Set(isFiltering ? items.filter((item) => matches(item, terms)).map((item) => item.element) : []);
    for (const hit of hits) reveal(hit);
    if (hits.size <= FEW) for (const hit of hits) if (hit.matches("details")) hit.open = true;
    found.value = isFiltering ? hits.size + (hits.size === 1 ? " match" : " matches") : "";
    if (!isFiltering) openBefore = undefined;
  }

  filter.addEventListener("input", applyFilter);
  for (const link of all("nav a")) {
    link.addEventListener("click", () => {
      if (!document.querySelector(link.hash).hidden) return;
      filter.value = "";
      applyFilter();
    });
  }
  for (const button of all("[data-opens]")) {
    const { needs, opens } = button.dataset;
    button.hidden = !document.querySelector(needs);
    button.addEventListener("click", () => {
      for (const node of all("details.node")) node.open = opens !== "" && node.matches(opens);
    });
  }
  document.querySelector(".depths").hidden = !document.querySelector(".node");
  document.getElementById("controls").hidden = false;
`;
