const SESSION = 25 * 60_000;
const element = (id) => document.getElementById(id);

element("minimize").onclick = () => mullion.window.minimize();
element("maximize").onclick = () => mullion.window.toggleMaximize();
element("close").onclick = () => mullion.window.close();
element("pin").onchange = (event) => mullion.api.pin(event.target.checked);

let remaining = SESSION;
let ticker;

function show() {
  element("clock").value = new Date(Math.ceil(remaining / 1000) * 1000).toISOString().slice(14, 19);
  element("toggle").textContent = ticker ? "Pause" : "Start";
}

function pause() {
  clearInterval(ticker);
  ticker = undefined;
  show();
}

function start() {
  const end = Date.now() + (remaining || SESSION);
  ticker = setInterval(() => {
    remaining = Math.max(0, end - Date.now());
    if (remaining > 0) return show();
    pause();
    mullion.window.restore();
  }, 250);
  show();
}

element("toggle").onclick = () => (ticker ? pause() : start());
element("reset").onclick = () => {
  remaining = SESSION;
  pause();
};
