export const styles = `
  :root { color-scheme: dark; --card: #1a1f2b; --line: #2a3142; --faint: #8f9ab0; --tone: #5cc8ff }
  * { box-sizing: border-box; margin: 0 }
  body { background: #11141c; color: #e6eaf2; font: 14px system-ui, sans-serif; font-variant-numeric: tabular-nums }
  button, input { border: 0; padding: 0; background: none; color: inherit; font: inherit }
  button { cursor: pointer }
  main { display: grid; grid-template: auto auto minmax(0, 1fr) / 1fr 1fr; gap: 16px; height: 100vh; padding: 20px }
  header { display: flex; align-items: center; justify-content: space-between; gap: 16px }
  main > header, .processes { grid-column: 1 / -1 }
  h1 { font-size: 20px }
  h1 + p { flex: 1; color: var(--faint); text-align: right }
  h2 { color: var(--faint); font-size: 12px; letter-spacing: .08em; text-transform: uppercase }
  section { display: flex; flex-direction: column; gap: 12px; padding: 16px; border: 1px solid var(--line); border-radius: 12px; background: var(--card) }
  .pause, input { padding: 7px 12px; border-radius: 8px; background: var(--line) }
  .pause { width: 88px }
  input { appearance: none; width: 220px }
  .memory { --tone: #b79bff }
  strong { color: var(--tone); font-size: 26px }
  svg { width: 100%; height: 110px; overflow: visible; background: linear-gradient(to top, var(--line) 1px, transparent 1px) 0 0 / 100% 25% }
  polygon { fill: var(--tone); opacity: .16 }
  polyline { fill: none; stroke: var(--tone); stroke-width: 2; stroke-linejoin: round; vector-effect: non-scaling-stroke }
  footer { display: flex; align-items: center; gap: 4px; height: 18px; color: var(--faint) }
  .core { flex: 1; height: 6px; border-radius: 3px; background: linear-gradient(to right, var(--tone) var(--share), var(--line) 0) }
  .processes > div { overflow: auto }
  table { width: 100%; border-spacing: 0; table-layout: fixed }
  th { position: sticky; top: 0; background: var(--card); color: var(--faint); font-weight: normal }
  th, td { padding: 7px 10px; border-bottom: 1px solid var(--line); text-align: right }
  th:first-child, td:first-child { width: 46%; padding-left: 0; overflow: hidden; text-align: left; text-overflow: ellipsis; white-space: nowrap }
  .sorted { color: var(--tone); font-weight: bold }
  .busy { color: #ffb86b }
`;
