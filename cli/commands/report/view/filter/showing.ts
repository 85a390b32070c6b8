import { markup } from "../markup.js";

/**
 * The part of the page's script that shows what the filter finds: `applyFilter()`. When the filter is cleared, someone
 * who has used the results, or who began at the top, stays at the result. Anyone else returns to where they were.
 */
export const showing = markup`
  const FEW = 4;
  const [filter, found, main] = ["#filter", "#found", "main"].map((selector) => document.querySelector(selector));
  const [hideable, folds, points] = ["[data-find], [data-holds]", "details", "[data-point]"].map(all);
  let before, hits = [], touched;

  function reveal(element) {
    element.hidden = false;
    for (let above = element.parentElement; above; above = above.parentElement) {
      above.hidden = false;
      if (above.matches("details")) above.open = true;
    }
  }

  function show({ hits, terms, isOfRouters }) {
    for (const element of hideable) element.hidden = !isOfRouters || element.parentElement === main;
    for (const hit of hits) reveal(hit);
    if (hits.length <= FEW) for (const hit of hits) if (hit.matches("details")) hit.open = true;
    for (const point of points) point.classList.toggle("found", listIn(point.dataset.point).some((name) => terms.includes(name)));
    const [one, many] = isOfRouters ? [" router", " routers"] : [" match", " matches"];
    found.value = hits.length + (hits.length === 1 ? one : many);
  }

  function placeToKeep() {
    if (before.scrollY > 0 && !touched && scrollY === 0) return undefined;
    const isInSight = (element) => {
      const { top, height } = element.getBoundingClientRect();
      return height > 0 && top >= coveredDownTo(element) - 1 && top < innerHeight;
    };
    const element = [touched ?? [], ...hits.flatMap((hit) => (hit.matches("article") ? [...hit.querySelectorAll("h3, [data-find]")] : hit))].flat().find(isInSight);
    return element && { element, top: element.getBoundingClientRect().top, isOpen: element.open };
  }

  function applyFilter() {
    const result = search(filter.value);
    if (!result && !before) return;
    const place = result ? undefined : placeToKeep();
    before ??= { scrollY, open: new Set(all("details[open]")) };
    for (const details of folds) details.open = before.open.has(details);
    [hits, touched] = [result?.hits ?? [], undefined];
    if (result) {
      show(result);
      return scrollTo(0, 0);
    }
    for (const element of hideable) element.hidden = false;
    for (const point of points) point.classList.remove("found");
    found.value = "";
    if (place) reveal(place.element);
    if (place?.isOpen) place.element.open = true;
    scrollTo(0, place ? scrollY + place.element.getBoundingClientRect().top - place.top : before.scrollY);
    before = undefined;
  }

  for (const type of ["click", "focusin"]) main.addEventListener(type, ({ target }) => (touched = target.closest("[data-find]") ?? touched));
`;
