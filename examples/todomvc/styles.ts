export const styles = `
  :root { color-scheme: light dark; --accent: #d4483b; --page: #f4f2ef; --card: #fff; --text: #2b2a28; --faint: #77736d; --line: #e9e6e1 }
  @media (prefers-color-scheme: dark) {
    :root { --accent: #f07167; --page: #1b1a19; --card: #272625; --text: #ece9e4; --faint: #9a968f; --line: #3a3836 }
  }
  * { box-sizing: border-box }
  body { margin: 0; background: var(--page); color: var(--text); font: 16px system-ui, sans-serif }
  button, input { border: 0; padding: 0; background: none; color: inherit; font: inherit }
  main { max-width: 580px; margin: 0 auto; padding: 0 24px }
  main > p { margin: 24px; color: var(--faint); font-size: 12px; text-align: center }
  h1 { margin: 36px 0 24px; color: var(--accent); font-size: 56px; font-weight: 200; text-align: center }
  section { overflow: hidden; border-radius: 14px; background: var(--card); box-shadow: 0 1px 2px #0002, 0 12px 32px #0001 }
  header, li { display: flex; align-items: center; gap: 14px; min-height: 54px; padding: 0 18px }
  ul { margin: 0; padding: 0 }
  li, footer { border-top: 1px solid var(--line) }
  .new-todo { flex: 1; min-width: 0; height: 64px; outline: 0; font-size: 19px }
  .toggle { appearance: none; flex: none; width: 22px; height: 22px; margin: 0; border: 2px solid var(--faint); border-radius: 50%; cursor: pointer }
  .toggle:disabled { visibility: hidden }
  .toggle-all { border-radius: 6px }
  .toggle:checked { border-color: var(--accent); background: var(--accent) }
  .toggle:checked::after { content: ""; display: block; width: 5px; height: 10px; margin: 2px auto; border: solid #fff; border-width: 0 2px 2px 0; rotate: 45deg }
  .title { flex: 1; padding: 14px 0; text-align: left; overflow-wrap: anywhere }
  .completed .title { color: var(--faint); text-decoration: line-through }
  .destroy { width: 28px; color: var(--accent); font-size: 24px; opacity: 0; cursor: pointer }
  li:hover .destroy, .destroy:focus { opacity: 1 }
  .edit { flex: 1; margin-left: 28px; padding: 8px; border-radius: 6px; outline: 2px solid var(--accent) }
  .empty { justify-content: center; color: var(--faint) }
  footer { display: grid; grid-template-columns: 1fr auto 1fr; align-items: center; padding: 12px 18px; color: var(--faint); font-size: 13px }
  nav { display: flex; gap: 4px }
  nav a { padding: 5px 10px; border-radius: 99px; color: inherit; text-decoration: none }
  nav a.selected { background: var(--accent); color: #fff }
  .clear-completed { justify-self: end; cursor: pointer }
  .clear-completed:hover, nav a:not(.selected):hover { color: var(--text) }
`;
