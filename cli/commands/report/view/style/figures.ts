import { markup } from "../markup.js";

/** The overview, maps, WRED curves and capacity. A curve has a dash of its own, for those who cannot tell the colours apart. */
export const figureStyle = markup`
  .cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(28rem, 100%), 1fr)); gap: 1rem; }
  .cards.small { grid-template-columns: repeat(auto-fill, minmax(min(20rem, 100%), 1fr)); align-items: start; }
  #overview { padding-top: 1.25rem; }
  #overview > .cards { margin-top: 0.75rem; }
  #overview h2 .quiet { display: block; margin: 0; }
  .phrase { white-space: nowrap; }
  .card h3 { margin: 0; }
  .card .note { margin: 0.1rem 0 0; }
  .routers { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(10.5rem, 100%), 1fr)); gap: 0.5rem; }
  .routers h3 { grid-column: 1 / -1; margin-bottom: 0; }
  .routers .card { padding: 0.45rem 0.7rem; font-size: 0.8125rem; }
  .routers a { display: block; font-size: 0.875rem; font-weight: 600; }
  .list + .note { margin-top: 0.5rem; }
  .warning { padding: 0.45rem 0.75rem; }
  .warning + .warning { border-top: 1px solid var(--rule); }
  .warning code { margin-right: 0.75em; }
  .settings > div { white-space: pre-wrap; font: 0.8125rem/1.5 ui-monospace, monospace; }
  [data-point].found { outline: 2px solid var(--accent); outline-offset: 1px; border-radius: 3px; }

  .grid { font-size: 0.8125rem; }
  .grid :is(th, td) { padding: 0.15rem 0.4rem; }
  .grid thead th { background: var(--band); overflow-wrap: normal; }
  .grid tbody :is(th, td) { border-top: 1px solid var(--rule); }
  .map .grid { table-layout: fixed; }
  .map thead th:first-child { width: 4.25rem; }
  .map td > * { margin-right: 0.2em; white-space: nowrap; }
  .map small { margin-left: 0.2em; color: var(--quiet); font-size: 0.6875rem; }
  .map mark small { color: inherit; }

  .wred { display: flex; flex-wrap: wrap; align-items: center; justify-content: center; gap: 0.5rem 2rem; }
  .wred h4 { width: 100%; }
  .wred .grid { flex: 1 1 24rem; }
  .chart { flex: 1 1 24rem; min-width: 0; max-width: 32rem; }
  .chart .break { stroke: var(--card); stroke-width: 6; }
  .chart text { fill: var(--quiet); font-size: 10px; }
  .chart .rule { stroke: var(--rule); }
  .chart .limit { stroke: var(--quiet); stroke-dasharray: 2 3; }
  .curves tbody :is(th, td:nth-child(-n + 3)), .curves .quiet { white-space: nowrap; }
  .sample { width: 26px; height: 10px; margin-right: 0.5em; }
  .curve { fill: none; stroke-width: 2; stroke-linejoin: round; }
  .dp0 { stroke: var(--dp0); }
  .dp1 { stroke: var(--dp1); stroke-dasharray: 9 3; }
  .dp2 { stroke: var(--dp2); stroke-dasharray: 5 4; }
  .dp3 { stroke: var(--dp3); stroke-dasharray: 2 3; }

  .usage { display: grid; grid-template-columns: 1fr auto; gap: 0.15rem 0.75rem; margin-top: 0.5rem; }
  .usage .bar { grid-column: 1 / -1; height: 0.4rem; }
  .bar.tight { fill: var(--warn); }
`;
