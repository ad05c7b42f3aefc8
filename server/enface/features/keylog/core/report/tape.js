// A log that can be wound to any event. Each character is an object, so that its marks follow it.
class Tape {
  constructor(log) {
    this.events = log.events;
    // A gap buffer: `behind` is reversed, so an edit costs the distance from the edit before.
    this.ahead = Array.from(log.start, (letter) => ({ letter }));
    this.behind = [];
    this.edits = new Map();
    this.position = 0; // how many events have happened
    const beginning = Tape.grouped(log.replacements, "first");
    const ending = Tape.grouped(log.replacements, "last");
    log.events.forEach(([, kind, start, length, text, cause], index) => {
      for (const found of beginning.get(index) ?? []) {
        for (const cell of this.slice(...found.old_span)) cell.oldUntil = found.last;
      }
      if (kind === "change") {
        const suggested = cause === "suggestion";
        const inserted = Array.from(text, (letter) => ({ letter, suggested }));
        this.edits.set(index, { start, inserted, removed: this.splice(start, length, inserted) });
      }
      for (const found of ending.get(index) ?? []) {
        for (const cell of this.slice(...found.new_span)) cell.newFrom ??= found.first;
      }
    });
    this.position = log.events.length;
  }

  static grouped(replacements, key) {
    const groups = new Map();
    for (const found of replacements) groups.set(found[key], [...(groups.get(found[key]) ?? []), found]);
    return groups;
  }

  get length() {
    return this.ahead.length + this.behind.length;
  }

  slice(start, end) {
    const cells = [];
    for (let place = Math.max(start, 0); place < Math.min(end, this.length); place++) {
      cells.push(this.ahead[place] ?? this.behind[this.length - 1 - place]);
    }
    return cells;
  }

  splice(start, length, inserted) {
    while (this.ahead.length > start + length) this.behind.push(this.ahead.pop());
    while (this.ahead.length < start + length) this.ahead.push(this.behind.pop());
    const removed = this.ahead.splice(start);
    for (const cell of inserted) this.ahead.push(cell);
    return removed;
  }

  wind(position) {
    while (this.position < position) {
      const edit = this.edits.get(this.position++);
      if (edit) this.splice(edit.start, edit.removed.length, edit.inserted);
    }
    while (this.position > position) {
      const edit = this.edits.get(--this.position);
      if (edit) this.splice(edit.start, edit.inserted.length, edit.removed);
    }
  }

  get time() {
    return this.events[this.position - 1]?.[0] ?? 0;
  }

  get cursor() {
    let ghost;
    for (let index = this.position - 1; index >= 0; index--) {
      const [, kind, first, second] = this.events[index];
      if (kind === "shown") ghost ??= second;
      if (kind === "gone") ghost ??= "";
      if (kind === "cursor") return { dot: first, mark: second, ghost };
      if (kind === "change") {
        const dot = first + this.edits.get(index).inserted.length;
        return { dot, mark: dot, ghost };
      }
    }
    return { dot: 0, mark: 0, ghost };
  }
}
