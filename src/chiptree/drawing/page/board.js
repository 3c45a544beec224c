// The picture. A vertex's strip is as wide as its leaves, so its chips always fit in one row.
const Board = (() => {
  const svg = document.getElementById("board"), { colours } = settings;
  const LAYER = 72, TOP = 26, RADIUS = 14;
  let shape = "", scenery, chips;

  function add(parent, tag, attributes, text = "") {
    const element = parent.appendChild(document.createElementNS(svg.namespaceURI, tag));
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.textContent = text;
    return element;
  }

  const capsule = (parent, x, y, width, height, fill, stroke) =>
    add(parent, "rect", { x: x - width / 2, y: y - height / 2, width, height, rx: height / 2, fill, stroke });

  function draw({ k, n, position, picked, inDigits, decisive, descents, playable }) {
    const width = inDigits ? Math.max(2 * RADIUS, 9 * n + 12) : 2 * RADIUS, pitch = width + 18, total = pitch * k ** n;
    const centre = (vertex) => {
      const index = [...vertex].reduce((sum, child) => sum * k + (child - 1), 0);
      return [((index + 0.5) * total) / k ** vertex.length, TOP + vertex.length * LAYER];
    };
    if (shape !== `${k} ${n}`) {  // chips keep their elements while the game goes on, so that they glide
      shape = `${k} ${n}`;
      svg.replaceChildren();
      scenery = add(svg, "g", {});
      chips = position.map((_, chip) => add(svg, "g", { class: "chip", "data-chip": chip }));
    }
    const height = 2 * TOP + n * LAYER + 8;
    svg.setAttribute("viewBox", `0 0 ${total} ${height}`);
    svg.style.cssText = `min-width:${0.7 * total}px;max-width:${1.4 * total}px`;
    scenery.replaceChildren();
    add(scenery, "rect", { width: total, height, fill: colours.paper });

    const piles = Game.piles(position), vertices = [""];
    for (const vertex of vertices) {
      const [x, y] = centre(vertex), pile = piles.get(vertex) ?? [];
      for (const child of vertex.length < n ? Game.range(k).map((i) => vertex + (i + 1)) : []) {
        const [x2, y2] = centre(child);
        vertices.push(child);
        add(scenery, "line", { x1: x, y1: y, x2, y2, stroke: colours.edge });
      }
      if (pile.length > 1) capsule(scenery, x, y, pile.length * (width + 4) + 6, 2 * RADIUS + 10, colours.pile, colours.edge);
      else capsule(scenery, x, y, 10, 10, colours.paper, colours.edge);
      pile.forEach((chip, i) => {
        const group = chips[chip], chosen = picked.includes(chip), place = decisive(vertex);
        group.style.transform = `translate(${x + (i - (pile.length - 1) / 2) * (width + 4)}px, ${y}px)`;
        group.classList.toggle("playable", playable && pile.length >= k);
        group.replaceChildren();
        capsule(group, 0, 0, width, 2 * RADIUS, chosen ? colours.blue : colours.paper, colours.ink);
        const parts = inDigits ? [...Game.digits(chip, k, n)] : [chip];
        parts.forEach((part, j) => {
          const at = 9 * (j - (parts.length - 1) / 2), marked = inDigits && j + 1 === place;
          if (marked) add(group, "rect", { x: at - 4.5, y: -9, width: 9, height: 18, rx: 2, fill: colours.amber });
          const fill = chosen && !marked ? colours.paper : colours.ink;
          add(group, "text", { x: at, y: 5, "font-size": 14, "font-weight": marked ? "bold" : "normal", fill }, part);
        });
      });
    }
    for (const place of descents) {
      const common = { x: place * pitch, fill: colours.red }, y = TOP + n * LAYER;
      add(scenery, "text", { ...common, y: y + 5, "font-size": 15, "font-weight": "bold" }, ">");
      add(scenery, "text", { ...common, y: y + 27, "font-size": 11 }, place);
    }
    svg.setAttribute("aria-label", [...piles].map(([v, pile]) => `${Game.name(v)}: ${pile.join(" ")}`).join("; "));
  }

  // Other programs read the transform attribute, not the CSS property.
  function file() {
    const copy = svg.cloneNode(true);
    for (const chip of copy.querySelectorAll(".chip")) chip.setAttribute("transform", chip.style.transform.replaceAll("px", ""));
    for (const styled of [copy, ...copy.querySelectorAll("[style]")]) styled.removeAttribute("style");
    return new XMLSerializer().serializeToString(copy);
  }

  return { draw, file };
})();
