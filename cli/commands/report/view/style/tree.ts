import { markup } from "../markup.js";

/** Every row is a grid of the same columns, and only its name is indented, so that the columns line up at any depth. */
export const treeStyle = markup`
  .tree { --depth: 0; margin-bottom: 1rem; }
  .tree > .node > :not(summary) { --depth: 1; }
  .tree > .node > .node > :not(summary) { --depth: 2; }
  .tree > .node > .node > .node > :not(summary) { --depth: 3; }
  .tree .head { position: sticky; top: var(--below-bars); z-index: 1; border-radius: 5px 5px 0 0; background: var(--band); }
  .tree summary { scroll-margin-top: calc(var(--below-bars) + 4rem); outline-offset: -2px; }
  .tree h4 { padding: 0.5rem 0.75rem 0; }
  .tree > .note { margin: 0; padding: 0.4rem 0.75rem; border-top: 1px solid var(--rule); }
  .row {
    display: grid; grid-template-columns: 1.7fr 1.5fr 6.5rem 5.75rem 5.75rem 5.75rem 1fr;
    align-items: center; gap: 0 1rem; padding: 0.25rem 0.75rem; border-top: 1px solid var(--rule);
  }
  .row > * { min-width: 0; }
  .head .row { border: 0; color: var(--quiet); font-size: 0.75rem; font-weight: 600; }
  summary.row:hover { background: var(--band); }
  summary.row::-webkit-details-marker { display: none; }
  .name { position: relative; margin-left: calc(var(--depth) * 1.1rem); padding-left: 1.1rem; }
  summary > .name::before {
    content: ""; position: absolute; top: 0.45em; left: 0.2em;
    border: solid transparent; border-width: 0.3em 0 0.3em 0.45em; border-left-color: var(--quiet);
  }
  [open] > summary > .name::before { rotate: 90deg; }
  .port > .name, .group > summary > .name, .guaranteed:not(.quiet) { font-weight: 600; }
  .node > .queue { border-top-color: transparent; padding-block: 0.1rem; font-size: 0.8125rem; }
  .node > .queue > .guaranteed { font-weight: 400; }
  .row > :is(.shaper, .guaranteed, .peak) { text-align: right; white-space: nowrap; }
  .buyer { display: inline-block; }
  .policed { grid-column: 2 / -1; color: var(--warn); font-size: 0.75rem; }
  .axis { display: flex; justify-content: space-between; font-weight: 400; white-space: nowrap; }
  .bar { display: block; width: 100%; height: 0.6rem; border-radius: 2px; background: var(--band); fill: var(--accent); }
  .bar .peak { fill: var(--pale); }
  .key { display: inline-block; width: 1.1em; height: 0.7em; margin-right: 0.4em; background: var(--accent); }
  .key.peak { background: var(--pale); }

  @media screen and (max-width: 62rem) {
    .row { grid-template-columns: 1fr 6rem 6rem; gap: 0 0.4rem; grid-auto-flow: dense; align-items: baseline; }
    .buyer { display: block; font-size: 0.75rem; }
    .row > .guaranteed { grid-area: 1 / 2; }
    .row > .peak { grid-area: 1 / 3; }
    .row > :is(.traffic, .turn, .shaper) { font-size: 0.75rem; }
    .row > .traffic { margin-left: calc(var(--depth) * 0.5rem + 1.1rem); }
    .row > .turn { text-align: right; }
    .row > :is(.bar, .axis) { grid-column: 1 / -1; margin-block: 0.2rem; }
    .row > .policed { grid-column: 1 / -1; }
    .row > .bar { height: 0.3rem; }
    .name { margin-left: calc(var(--depth) * 0.5rem); }
  }
  @media screen and ((max-width: 48rem) or (max-height: 30rem)) {
    .tree .head { position: static; }
  }
`;
