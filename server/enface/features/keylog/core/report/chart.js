
function clock(milliseconds) {
  const seconds = Math.floor(milliseconds / 1000);
  const two = (number) => String(Math.floor(number) % 60).padStart(2, "0");
  if (seconds < 3600) return `${Math.floor(seconds / 60)}:${two(seconds)}`;
  return `${Math.floor(seconds / 3600)}:${two(seconds / 60)}:${two(seconds)}`;
}

// How many of the sorted numbers are at most `value`.
function countUpTo(sorted, value) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

// The bursts of one log over time. A break is drawn short, or one lunch would fill the chart.
class Chart {
  static LEFT = 36;
  static TOP = 20;
  static BOTTOM = 170;
  static LONG_PAUSE = 5000;

  constructor(svg, log, breakAfter) {
    this.svg = svg;
    this.times = [0, ...log.events.map(([time]) => time)];
    let worked = 0;
    this.worked = this.times.map((time, index) => {
      return (worked += Math.min(time - (this.times[index - 1] ?? 0), breakAfter));
    });
    this.scale = (svg.clientWidth - Chart.LEFT - 8) / Math.max(worked, 1);
    svg.replaceChildren();
    this.drawBursts(log.bursts);
    this.drawTimes();
    for (const found of log.replacements) {
      const d = `M${this.x(found.time)} 3l5 6l-5 6l-5 -6z`;
      this.add("path", { class: "replacement", d, "data-event": found.first }, `${found.old} → ${found.new}`);
    }
    this.now = this.add("line", { class: "now", y1: 0, y2: Chart.BOTTOM });
  }

  x(time) {
    return Chart.LEFT + this.scale * this.worked[countUpTo(this.times, time) - 1];
  }

  positionAt(x) {
    return Math.max(countUpTo(this.worked, (x - Chart.LEFT) / this.scale) - 1, 0);
  }

  point(time) {
    for (const end of ["x1", "x2"]) this.now.setAttribute(end, this.x(time));
  }

  add(name, attributes, title) {
    const shape = document.createElementNS(this.svg.namespaceURI, name);
    for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, value);
    if (title) shape.appendChild(document.createElementNS(this.svg.namespaceURI, "title")).textContent = title;
    return this.svg.appendChild(shape);
  }

  drawBursts(bursts) {
    // One large paste must not flatten all the typing, so the highest bars are cut off.
    const limit = (column) => {
      const sizes = bursts.map((burst) => burst[column]).sort((a, b) => a - b);
      return Math.max(Math.min(sizes.at(-1) ?? 0, 3 * (sizes[Math.floor(sizes.length * 0.9)] ?? 0)), 10);
    };
    const [up, down] = [limit(3), limit(4)];
    const unit = (Chart.BOTTOM - Chart.TOP) / (up + down);
    const zero = Chart.TOP + up * unit;
    for (const [start, , pause] of bursts) {
      if (pause < Chart.LONG_PAUSE) continue;
      const x = this.x(start - pause);
      const box = { x, width: this.x(start) - x, y: Chart.TOP, height: Chart.BOTTOM - Chart.TOP };
      this.add("rect", { class: "pause", ...box }, `A pause of ${clock(pause)}`);
    }
    this.add("line", { class: "axis", x1: Chart.LEFT, x2: this.x(this.times.at(-1)), y1: zero, y2: zero });
    for (const [start, end, pause, inserted, deleted] of bursts) {
      const box = { x: this.x(start), width: Math.max(this.x(end) - this.x(start), 1.5) };
      const title = `${clock(start)}, after a pause of ${(pause / 1000).toFixed(1)} s: ${inserted} inserted, ${deleted} deleted`;
      const height = Math.min(inserted, up) * unit;
      if (inserted) this.add("rect", { class: "inserted", ...box, y: zero - height, height }, title);
      if (deleted) this.add("rect", { class: "deleted", ...box, y: zero, height: Math.min(deleted, down) * unit }, title);
    }
    for (const [size, y] of [[up, Chart.TOP + 8], [0, zero + 4], [down, Chart.BOTTOM]]) {
      if (size && Math.abs(y - zero - 4) < 11) continue;
      this.add("text", { x: Chart.LEFT - 6, y, "text-anchor": "end" }).textContent = size;
    }
  }

  drawTimes() {
    const minutes = [0.05, 0.25, 0.5, 1, 2, 5, 10, 15, 30, 60, 120];
    const step = 60000 * (minutes.find((length) => length * 60000 * this.scale > 70) ?? 480);
    let free = 0;
    for (let time = 0; time <= this.times.at(-1); time += step) {
      const before = countUpTo(this.times, time) - 1;
      const [gap, drawn] = [this.times, this.worked].map((all) => (all[before + 1] ?? Infinity) - all[before]);
      const x = this.x(time) + this.scale * (time - this.times[before]);
      if (gap > drawn) time += Math.floor((this.times[before + 1] - 1 - time) / step) * step;
      if (gap > drawn || x < free || x > this.svg.clientWidth - 20) continue;
      this.add("text", { x, y: Chart.BOTTOM + 15, "text-anchor": "middle" }).textContent = clock(time);
      free = x + 50;
    }
  }
}
