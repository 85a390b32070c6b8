import { matching } from "./filter/matching.js";
import { showing } from "./filter/showing.js";
import { markup } from "./markup.js";

/** A browser takes a row for visible although it lies under a bar that stays in view. */
const stayingInSight = markup`
  function coveredDownTo(element) {
    const bars = [document.querySelector("header"), element.closest("article")?.querySelector(".device"), element.closest(".tree")?.querySelector(".head")];
    return Math.max(...bars.filter((bar) => bar && !bar.contains(element)).map((bar) => bar.getBoundingClientRect().bottom));
  }

  main.addEventListener("focusin", ({ target }) => {
    if (!target.matches(":focus-visible")) return;
    requestAnimationFrame(() => scrollBy(0, Math.min(0, target.getBoundingClientRect().top - coveredDownTo(target))));
  });
`;

/** Each entry of the history has its filter, so that Back and a reload show the page as it was left. */
const navigating = markup`
  const router = document.getElementById("router");
  const remember = () => history.replaceState({ filter: filter.value }, "");

  function setFilter(text) {
    if (text === filter.value && Boolean(text) === Boolean(before)) return;
    filter.value = text;
    applyFilter();
  }

  function makeReachable(id) {
    if (document.getElementById(id).closest("[hidden]")) setFilter("");
  }

  function showRouterInSight() {
    const isReached = ({ element }) => !element.hidden && element.getBoundingClientRect().top < innerHeight / 3;
    router.value = routers.findLast(isReached)?.element.id ?? "overview";
  }

  const recall = () => (history.state ? setFilter(history.state.filter) : remember());
  addEventListener("popstate", recall);
  addEventListener("scroll", showRouterInSight, { passive: true });
  filter.addEventListener("input", () => {
    applyFilter();
    showRouterInSight();
    remember();
  });
  document.addEventListener("click", ({ target }) => {
    const link = target.closest("a");
    if (link) makeReachable(link.hash.slice(1));
  });
  router.addEventListener("change", () => {
    const id = router.value;
    makeReachable(id);
    location.hash = id;
    document.getElementById(id).scrollIntoView();
    router.focus({ preventScroll: true });
  });
  recall();
`;

const openingTrees = markup`
  for (const button of all("[data-opens]")) {
    const { needs, opens } = button.dataset;
    button.hidden = !document.querySelector(needs);
    button.addEventListener("click", () => {
      for (const node of all("details.node")) node.open = opens !== "" && node.matches(opens);
    });
  }
  document.querySelector(".depths").hidden = !document.querySelector(".node");
`;

/** The page is whole without it. Line breaks are left out, so every statement needs its semicolon. */
export const script = markup`
  const all = (selector) => [...document.querySelectorAll(selector)];
  ${matching}${showing}${stayingInSight}${navigating}${openingTrees}
  document.getElementById("controls").hidden = false;
`;
