// The controls. All that is shown follows from `state`, which the address keeps.
(() => {
  const byId = (id) => document.getElementById(id);
  const mostLayers = (k) => Game.range(10).findLast((n) => k ** n <= settings.maxChips);
  let state, picked = [], timer = null, complaint = "";

  function readAddress() {
    const fields = new URLSearchParams(location.hash.slice(1));
    const k = Number(fields.get("k") ?? settings.k), w = [...(fields.get("w") ?? settings.w)].map(Number), n = w.length;
    state = { k: settings.k, w: [...settings.w], hand: false, digits: false, step: 0, moves: [] };
    if (!(Number.isInteger(k) && k >= 2 && k <= settings.maxK && n >= 1 && n <= mostLayers(k) && Game.range(n).every((i) => w.includes(i + 1)))) {
      complaint = "The address does not describe a game, so this one starts afresh. ";
      return;
    }
    Object.assign(state, { k, w, hand: fields.get("mode") === "hand", digits: fields.has("digits") });
    state.step = Math.trunc(Number(fields.get("step"))) || 0;
    for (const move of (fields.get("moves") ?? "").split("_").filter(Boolean)) {
      const chips = move.split(".").map(Number);
      if (!Game.isLegal(Game.after(k, n, state.moves), k, chips)) {
        complaint = `Move ${state.moves.length + 1} in the address is illegal, so the game stops before it. `;
        return;
      }
      state.moves.push(chips);
    }
  }

  function writeAddress() {
    const { k, w, hand, digits, step, moves } = state;
    const fields = [`k=${k}`, `w=${w.join("")}`, `step=${step}`, hand && "mode=hand", digits && "digits"];
    if (moves.length) fields.push(`moves=${moves.map((chips) => chips.join(".")).join("_")}`);
    try {
      history.replaceState(null, "", `#${fields.filter(Boolean).join("&")}`);
    } catch {
      // A sandboxed frame has no address of its own; the game works without it.
    }
  }

  const perLayer = () => state.k ** (state.w.length - 1);
  const lastStep = () => state.w.length * perLayer();
  const movesMade = () => (state.hand ? state.moves : Game.strategyMoves(state.k, state.w).slice(0, state.step));
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const options = (id, values, chosen) => byId(id).replaceChildren(...values.map((v) => new Option(v, v, false, v === chosen)));
  // Unlike `disabled`, this leaves the keyboard's focus where it is.
  const enable = (id, enabled) => byId(id).setAttribute("aria-disabled", !enabled);

  function render() {
    const { k, w, hand } = state, n = w.length, focused = document.activeElement.id;
    state.step = Math.max(0, Math.min(state.step, lastStep()));
    const moves = movesMade(), position = Game.after(k, n, moves), stable = moves.length === lastStep();
    const end = hand ? (stable ? Game.leaves(position) : null) : Game.leaves(Game.after(k, n, Game.strategyMoves(k, w)));
    const strategy = hand ? end && Game.strategyOf(k, n, end) : w, descents = end ? Game.descents(end) : [];

    options("k", Game.range(settings.maxK - 1).map((i) => i + 2), k);
    options("n", Game.range(mostLayers(k)).map((i) => i + 1), n);
    byId(hand ? "mode-hand" : "mode-strategy").checked = true;
    byId("digits").checked = state.digits;
    byId("strategy").hidden = hand;
    byId("hand").hidden = !hand;
    if (hand) renderHand(position);
    else renderStrategy();

    byId("code").textContent = strategy ? Game.lehmerCode(strategy).join("") : "–";
    byId("inversions").textContent = end ? Game.inversions(end) : "–";
    byId("descents").textContent = end ? descents.length : "–";
    byId("descent-set").textContent = end ? `{${descents.join(", ")}}` : "–";
    byId("configuration").textContent = end ? end.join(" ") : "–";
    byId("status").textContent = complaint + status(moves, stable, strategy);
    complaint = "";
    Board.draw({
      k, n, position, picked: hand ? picked : stable ? [] : moves.at(-1) ?? [], inDigits: state.digits, playable: hand,
      decisive: (vertex) => (hand ? 0 : w[vertex.length]), descents: stable ? descents : [],
    });
    writeAddress();
    if (focused) (byId(focused) ?? byId("ready").querySelector("button") ?? byId("status")).focus({ preventScroll: true });
  }

  function status(moves, stable, strategy) {
    const { k, w, hand } = state, layer = Math.floor(moves.length / perLayer());
    if (stable && hand) {
      return `Stable. ${strategy ? `The strategy with w = ${strategy.join("")} gives this result too.` : "No strategy F_w gives this result."}`;
    }
    if (stable) return `Stable after ${moves.length} moves.`;
    const progress = `${moves.length} of ${lastStep()} moves made.`;
    return hand ? `${progress} Pick ${k} chips on one vertex, then fire.` : `${progress} Layer ${layer + 1} fires by digit ${w[layer]}.`;
  }

  function renderStrategy() {
    const { w, step } = state;
    byId("entries").replaceChildren(...w.flatMap((entry, i) => {
      const shown = element("b", { textContent: entry, className: i === Math.floor(step / perLayer()) ? "current" : "" });
      const swap = element("button", { id: `swap-${i + 1}`, textContent: "⇄", ariaLabel: `Swap ${entry} and ${w[i + 1]}` });
      swap.onclick = act(() => w.splice(i, 2, w[i + 1], entry));
      return i + 1 < w.length ? [shown, swap] : [shown];
    }));
    byId("run").textContent = timer ? "Pause" : "Run";
    for (const id of ["back-layer", "back-move"]) enable(id, step > 0);
    for (const id of ["next-layer", "next-move"]) enable(id, step < lastStep());
  }

  function renderHand(position) {
    const { k, w } = state;
    byId("ready").replaceChildren(...[...Game.piles(position)].filter(([, pile]) => pile.length >= k).map(([vertex, pile]) => {
      const row = element("div", { className: "row", role: "group", ariaLabel: `Vertex ${Game.name(vertex)}` });
      row.append(element("span", { textContent: `${Game.name(vertex)}:` }), ...pile.map((chip) => element("button", {
        id: `chip-${chip}`, textContent: state.digits ? Game.digits(chip, k, w.length) : chip,
        ariaPressed: picked.includes(chip), onclick: act(() => pick(chip)),
      })));
      return row;
    }));
    enable("fire", picked.length === k);
    enable("undo", state.moves.length > 0);
  }

  function pick(chip) {
    const position = Game.after(state.k, state.w.length, state.moves);
    const others = picked.filter((other) => other !== chip && position[other] === position[chip]);
    picked = picked.includes(chip) ? others : [...others, chip].slice(-state.k);
  }

  function pause() {
    clearInterval(timer);
    timer = null;
  }

  // A handler that changes the state. Any such change stops the run.
  function act(change) {
    return (event) => {
      if (event.currentTarget.ariaDisabled === "true") return;
      pause();
      change(event.target);
      render();
    };
  }

  function resize(k, n) {
    const kept = state.w.filter((entry) => entry <= n);
    Object.assign(state, { k, w: [...kept, ...Game.range(n).map((i) => i + 1).slice(kept.length)], step: 0, moves: [] });
    picked = [];
  }

  function download(name, type, text) {
    const href = URL.createObjectURL(new Blob([text], { type }));
    element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10000);
  }

  const changes = {
    k: (select) => resize(+select.value, Math.min(state.w.length, mostLayers(+select.value))),
    n: (select) => resize(state.k, +select.value),
    "mode-strategy": () => (state.hand = false),
    "mode-hand": () => (state.hand = true),
    digits: (box) => (state.digits = box.checked),
  };
  const clicks = {
    reverse: () => state.w.reverse(),
    shuffle: () => (state.w = state.w.map((entry) => [Math.random(), entry]).sort((a, b) => a[0] - b[0]).map((pair) => pair[1])),
    "back-layer": () => (state.step = (Math.ceil(state.step / perLayer()) - 1) * perLayer()),
    "back-move": () => state.step--,
    "next-move": () => state.step++,
    "next-layer": () => (state.step = (Math.floor(state.step / perLayer()) + 1) * perLayer()),
    fire: () => state.moves.push(picked.splice(0).sort((a, b) => a - b)),
    undo: () => (picked = state.moves.pop()),
    restart: () => resize(state.k, state.w.length),
    board: (target) => target.closest(".playable") && pick(+target.closest(".playable").dataset.chip),
  };
  for (const [id, change] of Object.entries(changes)) byId(id).onchange = act(change);
  for (const [id, change] of Object.entries(clicks)) byId(id).onclick = act(change);
  byId("run").onclick = () => {
    if (timer) pause();
    else {
      state.step %= lastStep();
      timer = setInterval(() => {
        if (++state.step === lastStep()) pause();
        render();
      }, 650);
    }
    render();
  };
  byId("save-moves").onclick = () =>
    download("moves.json", "application/json", JSON.stringify(Game.moveList(state.k, state.w.length, movesMade())) + "\n");
  byId("save-picture").onclick = () => download("chips.svg", "image/svg+xml", Board.file());

  function open() {
    pause();
    picked = [];
    readAddress();
    render();
    byId("scroller").scrollLeft = (byId("scroller").scrollWidth - byId("scroller").clientWidth) / 2;
  }
  addEventListener("hashchange", open);
  open();
})();
