// Draws a trace's arrows. One leaves its card sideways along its own row, which is otherwise empty,
// and runs up or down the gutter beside its target. So it never crosses a card.
class Arrows {
  static MEANINGS = {
    "reads-from": "reads from",
    synchronizes: "synchronises with",
    "weak-link": "reads from, without ordering",
    "from-the-future": "reads from a later write",
    missed: "not seen",
    race: "race",
  };
  static BUSY = 12;

  constructor(grid, legend) {
    this.grid = grid;
    this.svg = Arrows.node("svg", { class: "wires", "aria-hidden": "true" });
    grid.append(this.svg);
    const cardOf = (id) => grid.querySelector(`#event-${id} .card`);
    this.all = [...grid.querySelectorAll(".arrows i")]
      .map(({ dataset, textContent }) => ({
        relation: dataset.relation,
        from: Number(dataset.from),
        to: Number(dataset.to),
        label: textContent,
        source: cardOf(dataset.from),
        target: cardOf(dataset.to),
      }))
      .filter((arrow) => arrow.source && arrow.target);
    this.drawn = [];
    this.fillLegend(legend);
  }

  static node(tag, attributes) {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
    return node;
  }

  /** A line from (x1, y1) to (x2, y2) that arrives heading right if `way` is 1, or left if -1. */
  static shape(relation, line, [x1, y1], [x2, y2], way) {
    const dot = (x, y) => `M${x - 3.5} ${y}a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0`;
    const tips = {
      race: dot(x1, y1) + dot(x2 - 4 * way, y2),
      missed: `M${x2 - 2 * way} ${y2 - 5}l${-9 * way} 10m0-10l${9 * way} 10`,
    };
    const group = Arrows.node("g", { class: `arrow ${relation}` });
    group.append(
      Arrows.node("path", { class: "line", d: line }),
      Arrows.node("path", { class: "tip", d: tips[relation] ?? `M${x2 - way} ${y2}l${-8 * way}-4v8z` }),
    );
    return group;
  }

  fillLegend(legend) {
    for (const [relation, meaning] of Object.entries(Arrows.MEANINGS)) {
      if (this.all.some((arrow) => arrow.relation === relation)) {
        const sample = Arrows.node("svg", { width: 34, height: 12, "aria-hidden": "true" });
        sample.append(Arrows.shape(relation, "M3 6H26", [3, 6], [34, 6], 1));
        const item = document.createElement("li");
        item.append(sample, meaning);
        legend.append(item);
      }
    }
  }

  /** Lays the arrows out again, between the cards that are shown now. */
  layOut() {
    const origin = this.grid.getBoundingClientRect();
    const boxOf = (card) => {
      const { left, right, top, height } = card.getBoundingClientRect();
      return { left: left - origin.left, right: right - origin.left, y: top - origin.top + height / 2, height };
    };
    this.drawn = this.all.filter((arrow) => arrow.source.offsetParent && arrow.target.offsetParent);
    const ports = new Map();
    for (const arrow of this.drawn) {
      const [from, to] = [boxOf(arrow.source), boxOf(arrow.target)];
      arrow.way = from.left <= to.left ? 1 : -1;
      arrow.start = [from.left < to.left ? from.right : from.left, from.y];
      arrow.end = [arrow.way > 0 ? to.left : to.right, to.y];
      for (const [point, box] of [[arrow.start, from], [arrow.end, to]]) {
        const key = String(point);
        ports.set(key, [...(ports.get(key) ?? []), { point, height: box.height }]);
      }
    }
    // Arrows that meet one side of a card share its height.
    for (const port of ports.values()) {
      port.forEach(({ point, height }, i) => {
        point[1] += (i - (port.length - 1) / 2) * Math.min(12, height / port.length);
      });
    }
    const gutter = 2 * parseFloat(getComputedStyle(this.grid).getPropertyValue("--gutter"));
    const runs = new Map();
    this.drawn.forEach((arrow) => this.route(arrow, gutter, runs));
    this.svg.replaceChildren(...this.drawn.map((arrow) => arrow.node).reverse());
    this.svg.classList.toggle("busy", this.drawn.length > Arrows.BUSY);
  }

  route(arrow, gutter, runs) {
    const { way, start: [x1, y1], end: [x2, y2] } = arrow;
    const [top, bottom] = [Math.min(y1, y2), Math.max(y1, y2)];
    const middle = x2 - (way * gutter) / 2;
    // The track in this gutter that the fewest other arrows use at this height.
    const tracks = [0, 1, -1, 2, -2].map((i) => Math.round(middle + (i * gutter) / 8));
    const load = (x) => (runs.get(x) ?? []).filter((run) => run.top <= bottom + 8 && top <= run.bottom + 8).length;
    const x = tracks.reduce((best, track) => (load(track) < load(best) ? track : best));
    runs.set(x, runs.get(x) ?? []);
    runs.get(x).push({ top, bottom });
    const [out, down] = [Math.sign(x - x1), Math.sign(y2 - y1)];
    const bend = Math.min(6, (bottom - top) / 2, gutter / 8);
    const line =
      `M${x1} ${y1}H${x - out * bend}Q${x} ${y1} ${x} ${y1 + down * bend}` +
      `V${y2 - down * bend}Q${x} ${y2} ${x + way * bend} ${y2}H${x2 - 6 * way}`;
    arrow.node = Arrows.shape(arrow.relation, line, [x1 + 4 * out, y1], arrow.end, way);
    Object.assign(arrow.node.dataset, { from: arrow.from, to: arrow.to });
    if (arrow.label) {
      const anchor = way > 0 ? "end" : "start";
      const label = Arrows.node("text", { x: x2 - way * (gutter - 4), y: y2 + 4, "text-anchor": anchor });
      label.textContent = arrow.label;
      arrow.node.append(label);
      arrow.node.classList.add("key");
    }
  }

  /** Brings out the arrows of this event, and hides those that lie ahead of it. */
  focus(id) {
    for (const { node, from, to, relation } of this.drawn) {
      node.classList.toggle("current", from === id || to === id);
      node.classList.toggle("future", (relation === "from-the-future" ? to : Math.max(from, to)) > id);
    }
  }
}
