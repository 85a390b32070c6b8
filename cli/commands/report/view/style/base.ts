import { markup } from "../markup.js";

export const baseStyle = markup`
  :root {
    color-scheme: light dark;
    --page: #f5f6f8; --card: #fff; --band: #eef1f5; --rule: #d9dee5; --text: #1a212b; --quiet: #566170;
    --accent: #1559b7; --pale: #a9c7ef; --mark: #ffe9a8; --warn: #a34a00;
    --dp0: #1559b7; --dp1: #0a7d62; --dp2: #b06a00; --dp3: #c22a4d;
    --header: 3.25rem; --device: 2.75rem; --below-bars: calc(var(--header) + var(--device));
  }
  @media screen and (prefers-color-scheme: dark) {
    :root {
      --page: #0f1319; --card: #171d26; --band: #212935; --rule: #303a48; --text: #e4e9f0; --quiet: #9daabb;
      --accent: #7ab3ff; --pale: #31527f; --mark: #5c4708; --warn: #ffb062;
      --dp0: #7ab3ff; --dp1: #4fd1ae; --dp2: #f0b84d; --dp3: #ff7d98;
    }
  }
  * { box-sizing: border-box; }
  [hidden] { display: none !important; }
  main, main > * { scroll-margin-top: var(--header); }
  article :is(section, summary) { scroll-margin-top: calc(var(--below-bars) + 0.5rem); }
  #overview :is(a, summary), main > nav a { scroll-margin-top: calc(var(--header) + 2.5rem); }
  body {
    margin: 0; background: var(--page); color: var(--text); overflow-wrap: anywhere;
    font: 0.875rem/1.45 system-ui, sans-serif; font-variant-numeric: tabular-nums;
  }
  header > div, main, footer { max-width: 78rem; margin: 0 auto; padding: 0 1.25rem; }
  header { position: sticky; top: 0; z-index: 3; background: var(--card); box-shadow: 0 1px var(--rule); }
  header > div, #controls { display: flex; align-items: center; gap: 0.75rem; }
  header > div { height: var(--header); justify-content: space-between; }
  footer { padding-block: 2rem; color: var(--quiet); }
  h1 { margin: 0; font-size: 1rem; overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
  h1 a { color: inherit; }
  h2 { margin: 0; font-size: 1.375rem; }
  h3 { margin: 1.75rem 0 0.5rem; font-size: 1.0625rem; }
  h4 { margin: 0; font-size: 0.9375rem; }
  :is(h1, h2, h4) .quiet { margin-left: 0.4em; font-size: 0.8125rem; font-weight: 400; }
  a { color: var(--accent); text-decoration: none; }
  a:hover { text-decoration: underline; }
  article { margin-top: 2.5rem; }
  .device {
    position: sticky; top: var(--header); z-index: 2; height: var(--device); background: var(--page);
    display: flex; align-items: center; justify-content: space-between; gap: 1.5rem;
    border-bottom: 2px solid var(--text); white-space: nowrap;
  }
  .device h2 { flex: none; max-width: 50%; overflow: hidden; text-overflow: ellipsis; }
  .device nav { display: flex; gap: 0.9rem; padding: 0.5rem 0.2rem; overflow-x: auto; scrollbar-width: thin; }
  .quiet, .note, output { color: var(--quiet); }
  .warn { color: var(--warn); font-weight: 600; }
  .note { margin: 0 0 0.6rem; font-size: 0.8125rem; }
  .doubt { margin-left: 0.15em; color: var(--warn); text-decoration: none; cursor: help; }
  ul { margin: 0 0 0.6rem; padding-left: 1.25rem; }
  code, pre { font: 0.8125rem/1.5 ui-monospace, monospace; }
  pre { margin: 0; white-space: pre-wrap; }
  mark { padding: 0 0.2em; border-radius: 3px; background: var(--mark); color: var(--text); font-weight: 600; }
  summary { cursor: pointer; }
  .fold > summary { padding: 0.5rem 0; color: var(--accent); }

  #controls { flex: none; }
  #found { order: -1; white-space: nowrap; }
  input, button, select {
    padding: 0.3rem 0.65rem; border: 1px solid var(--rule); border-radius: 6px;
    background: var(--page); color: inherit; font: inherit;
  }
  input { width: 15rem; }
  select { max-width: 11rem; text-overflow: ellipsis; }
  input::placeholder { color: var(--quiet); }
  .depths { display: flex; align-items: center; gap: 0.25rem; white-space: nowrap; }
  button:hover { border-color: var(--accent); cursor: pointer; }

  .card, .tree, .list, pre { border: 1px solid var(--rule); border-radius: 6px; background: var(--card); }
  .card, pre { padding: 0.75rem 0.9rem; }
  table { width: 100%; border-spacing: 0; }
  th, td { text-align: left; vertical-align: baseline; }
  thead th { color: var(--quiet); font-size: 0.75rem; font-weight: 600; }
  .list :is(th, td) { padding: 0.35rem 0.75rem; }
  .list th { background: var(--band); white-space: nowrap; }
  article .list th { position: sticky; top: var(--below-bars); }
  .list .figure { min-width: 0; text-align: right; }
  .list td { min-width: 6.5rem; border-top: 1px solid var(--rule); }

  @media screen and (max-width: 48rem) {
    header > div, main, footer { padding-inline: 0.75rem; }
    h1 .quiet, .depths, .list thead, .list td.empty { display: none; }
    h2 .quiet, header:has(#found:not(:empty), select:not([hidden])) h1 { display: none; }
    .device { gap: 0.75rem; }
    #controls, input { flex: 1; min-width: 0; width: 0; }
    h1 { flex: none; }
    select { max-width: 7rem; }
    #found { order: 1; }
    #found:empty { display: none; }
    .list .figure { text-align: left; }
    .list, .list tbody, .list tr { display: block; }
    .list tr { padding: 0.4rem 0; }
    .list tr + tr { border-top: 1px solid var(--rule); }
    .list td { display: grid; grid-template-columns: 7.25rem 1fr; padding-block: 0; border: 0; }
    .list td::before { content: attr(data-label); color: var(--quiet); }
  }
  @media print {
    :root { --page: #fff; color-scheme: light; font-size: 11px; print-color-adjust: exact; }
    header, .device, .list th, .tree .head { position: static !important; }
    .device h2 { max-width: none; white-space: normal; }
    #controls, .device nav { display: none; }
    main:has(article + article) article { break-before: page; }
    .device, h3, h3 + .note, .tree .head { break-after: avoid; }
    .card, .row, tr { break-inside: avoid; }
    :is(section > .fold, .group)::details-content { content-visibility: visible; }
  }
`;
