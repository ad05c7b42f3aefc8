
// The replay's controls. Logged text reaches the page through `textContent` alone.
const element = (id) => document.getElementById(id);
const data = JSON.parse(element("data").textContent);
const SHOWN_AROUND = 10000; // characters on each side of the cursor
const LONGEST_WAIT = 3000; // milliseconds of a pause that are played
let tape, chart, timer, source;

function choose(number) {
  const log = data.logs[number];
  tape = new Tape(log);
  chart = new Chart(element("chart"), log, data.breakAfter);
  element("log").selectedIndex = number;
  element("slider").max = log.events.length;
  source = { letters: Array.from(log.source), spans: [], marked: null };
  for (const [span, changes] of log.passages) for (const index of changes) source.spans[index] = span;
  element("text").lang = log.language;
  for (const list of document.querySelectorAll(".replacements")) list.hidden = list.dataset.log !== String(number);
}

function tagOf(cell) {
  if (tape.position <= cell.oldUntil) return "del";
  return tape.position > cell.newFrom ? "ins" : "span";
}

function reveal(node, pane) {
  const height = node.offsetTop - pane.scrollTop;
  if (height < 0 || height + node.offsetHeight > pane.clientHeight) pane.scrollTop = node.offsetTop - pane.clientHeight / 3;
}

// Marks the source of the sentence that was changed last.
function showSource() {
  let index = tape.position - 1;
  while (index >= 0 && !source.spans[index]) index--;
  if (source.spans[index] === source.marked) return;
  source.marked = source.spans[index];
  const [start, end] = source.marked ?? [0, 0];
  const part = (from, to) => source.letters.slice(Math.max(from, 0), to).join("");
  const mark = Object.assign(document.createElement("mark"), { textContent: part(start, end) });
  element("source").hidden = !source.letters.length;
  element("source").replaceChildren(part(start - SHOWN_AROUND, start), mark, part(end, end + SHOWN_AROUND));
  reveal(mark, element("source"));
}

function show(position) {
  tape.wind(position);
  const { dot, mark, ghost } = tape.cursor;
  const first = Math.max(dot - SHOWN_AROUND, 0);
  const runs = [];
  tape.slice(first, dot + SHOWN_AROUND).forEach((cell, index) => {
    const place = first + index;
    const selected = place >= Math.min(dot, mark) && place < Math.max(dot, mark);
    const [tag, classes] = [tagOf(cell), `${cell.suggested ? "suggested" : ""} ${selected ? "selected" : ""}`];
    const run = runs.at(-1);
    if (run?.tag === tag && run.classes === classes && place !== dot) run.text += cell.letter;
    else runs.push({ tag, classes, place, text: cell.letter });
  });
  const nodes = runs.map(({ tag, classes, text }) => {
    return Object.assign(document.createElement(tag), { className: classes, textContent: text });
  });
  const caret = Object.assign(document.createElement("span"), { className: "caret" });
  caret.dataset.ghost = ghost ?? "";
  nodes.splice(runs.filter((run) => run.place < dot).length, 0, caret);
  const pane = element("text");
  pane.replaceChildren(first ? "…" : "", ...nodes, dot + SHOWN_AROUND < tape.length ? "…" : "");
  reveal(caret, pane);
  showSource();
  element("slider").value = position;
  element("clock").value = clock(tape.time);
  chart.point(tape.time);
}

function playOn() {
  const next = tape.events[tape.position];
  if (!next) return stop();
  timer = setTimeout(() => {
    show(tape.position + 1);
    playOn();
  }, Math.min(next[0] - tape.time, LONGEST_WAIT) / element("speed").value);
}

function stop() {
  timer = clearTimeout(timer);
  element("play").textContent = "Play";
}

function goTo(position, number = element("log").selectedIndex) {
  stop();
  if (tape?.events !== data.logs[number].events) choose(number);
  show(Math.min(position, tape.events.length));
}

element("play").addEventListener("click", () => {
  if (timer) return stop();
  if (tape.position === tape.events.length) show(0);
  element("play").textContent = "Pause";
  playOn();
});
element("log").addEventListener("change", () => goTo(Infinity));
element("slider").addEventListener("input", ({ target }) => goTo(Number(target.value)));
element("chart").addEventListener("click", ({ target, clientX }) => {
  goTo(Number(target.dataset.event ?? chart.positionAt(clientX - element("chart").getBoundingClientRect().left)));
});
for (const button of document.querySelectorAll(".jump")) {
  button.addEventListener("click", () => {
    goTo(Number(button.dataset.event), Number(button.dataset.log));
    element("replay").scrollIntoView();
  });
}
addEventListener("resize", () => {
  chart = new Chart(element("chart"), data.logs[element("log").selectedIndex], data.breakAfter);
  chart.point(tape.time);
});
goTo(Infinity, 0);
