// Show a state. `passing` is what the address does not keep: the chips picked, a message, what was revealed.
const View = (() => {
  const byId = (id) => document.getElementById(id);
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const put = (id, text) => (byId(id).textContent = text);
  const show = (id, shown) => (byId(id).hidden = !shown);
  const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
  const options = (id, pairs, chosen) => byId(id).replaceChildren(...pairs.map(([value, text]) => new Option(text, value, false, value === chosen)));
  // Unlike `disabled`, this leaves the keyboard's focus where it is.
  const enable = (id, enabled) => byId(id).setAttribute("aria-disabled", !enabled);

  const onTree = (state) => state.game === "tree";
  const perLayer = (state) => state.k ** (state.w.length - 1);
  const toWatch = (state) => (onTree(state) ? Strategies.moves(state.k, state.w) : state.watched ?? Address.gameOf(state).play);
  const movesMade = (state) => (state.mode === "watch" ? toWatch(state).slice(0, state.step) : state.moves);
  const vertexWords = (game, vertex) => (["root", "centre"].includes(game.vertices[vertex].name) ? "the " : "vertex ") + game.vertices[vertex].name;

  function render(state, passing) {
    const game = Address.gameOf(state), { mode, k, w, unlabeled } = state, focused = document.activeElement.id;
    const moves = movesMade(state), position = Game.after(game, moves), stable = moves.length === game.length;
    const vertex = moves.length ? Game.after(game, moves.slice(0, -1))[moves.at(-1)[0]] : null;
    const fired = moves.length ? { vertex, chips: moves.at(-1), targets: game.vertices[vertex].targets } : null;
    const inDigits = state.digits && onTree(state) && !unlabeled;
    const spell = (chip) => (unlabeled ? [] : inDigits ? [...Strategies.digits(chip, k, w.length)] : [String(chip)]);
    const end = stable ? position : mode === "watch" && passing.revealed ? Game.after(game, toWatch(state)) : null;
    const puzzle = mode === "puzzle" && !unlabeled ? game.puzzles[state.puzzle] : null;
    const depth = (v) => (game.vertices[v].name === "root" ? 0 : game.vertices[v].name.length);

    renderChoices(state, game);
    if (mode === "watch") renderWatching(state, game, passing);
    else renderHand(state, game, position, passing, spell);
    if (mode === "puzzle") renderPuzzle(state, game);
    renderFacts(state, game, end, passing);
    put("status", passing.message || status(state, game, moves, fired, end));
    Board.draw({
      game, position, fired, picked: passing.picked, playable: mode !== "watch", spell,
      decisive: (v) => (inDigits && mode === "watch" ? w[depth(v)] : 0),
      goal: puzzle?.kind === "reach" ? Game.after(game, puzzle.answers[0].moves) : null,
      descents: stable && onTree(state) && !unlabeled && !puzzle ? Game.descents(Game.configuration(game, position)) : [],
    });
    const target = focused && (byId(focused)?.offsetParent ? byId(focused) : byId("ready").querySelector("button") ?? byId("status"));
    if (target) target.focus({ preventScroll: true });
  }

  function renderChoices(state, game) {
    const others = Object.entries(settings.games).filter(([name]) => !name.includes(" ")).map(([name, { title }]) => [name, title]);
    const counted = (test) => Game.range(10).filter(test).map((i) => [i, i]);
    options("game", [...(Strategies.tree(2, 1) ? [["tree", "the directed tree"]] : []), ...others], state.game);
    options("k", counted((k) => Strategies.tree(k, 1)), state.k);
    options("n", counted((n) => Strategies.tree(state.k, n)), state.w.length);
    for (const id of ["size", "strategy", "strategy-words", "back-layer", "next-layer"]) show(id, onTree(state));
    show("digits-choice", onTree(state) && !state.unlabeled);
    show("another", !onTree(state));
    byId("digits").checked = state.digits;
    byId("unlabeled").checked = state.unlabeled;
    for (const mode of ["watch", "hand", "puzzle"]) byId(`mode-${mode}`).ariaPressed = state.mode === mode;
    show("mode-puzzle", game.puzzles.length);
    show("watch", state.mode === "watch");
    show("hand", state.mode !== "watch");
    show("ready", state.mode !== "watch");
    show("hint", state.mode === "puzzle" && !state.unlabeled);
    show("puzzle", state.mode === "puzzle");
    show("choice", !state.unlabeled);
    for (const id of ["layer-keys", "credit"]) show(id, onTree(state));
    put("needs", game.rule.needs);
    put("sends", state.unlabeled ? game.rule.unlabeled : game.rule.labeled);
  }

  function renderWatching({ w, step, ...state }, game, passing) {
    const layer = Math.floor(step / perLayer({ ...state, w }));
    byId("entries").replaceChildren(...w.flatMap((entry, i) => {
      const shown = element("b", { textContent: entry, className: i === layer ? "current" : "" });
      const swap = element("button", { id: `swap-${i + 1}`, textContent: "⇄", ariaLabel: `Swap ${entry} and ${w[i + 1]}` });
      swap.dataset.swap = i;
      return i + 1 < w.length ? [shown, swap] : [shown];
    }));
    put("run", passing.timer ? "Pause" : "Run");
    for (const id of ["back-layer", "back-move"]) enable(id, step > 0);
    for (const id of ["next-layer", "next-move"]) enable(id, step < game.length);
  }

  function renderHand(state, game, position, { picked, undone }, spell) {
    byId("ready").replaceChildren(...Game.ready(game, position).map(([vertex, pile]) => {
      const words = vertexWords(game, vertex), row = element("span", { className: "row pile", role: "group", ariaLabel: words });
      const button = (key, value, properties) => {
        const made = element("button", { id: `${key}-${value}`, ...properties });
        made.dataset[key] = value;
        return made;
      };
      if (state.unlabeled) return button("vertex", vertex, { textContent: `Fire ${words}` });
      row.append(`${game.vertices[vertex].name}:`, ...pile.map((chip) => button("chip", chip, { textContent: spell(chip).join(""), ariaPressed: picked.includes(chip) })));
      return row;
    }));
    show("fire", !state.unlabeled);
    enable("fire", picked.length > 0 && Game.isLegal(game, position, picked));
    enable("undo", state.moves.length > 0);
    enable("redo", undone.length > 0);
  }

  function renderPuzzle({ puzzle: chosen, solved, found, hints, unlabeled }, game) {
    const puzzle = game.puzzles[chosen], collects = puzzle.kind === "collect";
    show("labeled-puzzles", !unlabeled);
    show("guessing", unlabeled);
    options("which", game.puzzles.map((_, i) => [i, `Puzzle ${i + 1} of ${game.puzzles.length}${solved.includes(i) ? " ✓" : ""}`]), chosen);
    put("task", puzzle.task);
    put("goal", collects ? "" : `${puzzle.answers[0].ending.join(" ")}, as the tags on the vertices show.`);
    const tally = [collects && `Endings found: ${Math.min(found.length, puzzle.wanted)} of ${puzzle.wanted}`, `Solved: ${solved.length} of ${game.puzzles.length}`, `Hints: ${hints}`];
    put("tally", tally.filter(Boolean).join(" · "));
    byId("found").replaceChildren(...(collects ? found : []).map((ending) => element("li", { textContent: ending.replaceAll(",", " ") })));
  }

  // An ending as a list; with its vertices, unless the picture shows plainly where they are.
  function endingWords(game, position, unlabeled) {
    const piles = Game.piles(game, position).map((pile, v) => [game.vertices[v].name, pile]).filter(([, pile]) => pile.length);
    if (unlabeled) return piles.map(([name, pile]) => `${pile.length} on ${name}`).join("; ");
    const inRow = ["tree", "line"].includes(game.kind) && piles.every(([, pile]) => pile.length === 1);
    return piles.map(([, pile]) => pile.join(" ")).join(" ") + (inRow ? "" : ` (${piles.map(([name, pile]) => `${pile.join(" ")} on ${name}`).join("; ")})`);
  }

  function renderFacts(state, game, end, { revealed }) {
    const ending = end && Game.configuration(game, end), labeled = !state.unlabeled;
    const strategy = onTree(state) && labeled && (state.mode === "watch" ? state.w : ending && Strategies.recognise(state.k, state.w.length, ending));
    const facts = {
      configuration: end && endingWords(game, end, state.unlabeled),
      inversions: end && labeled && String(Game.inversions(ending)),
      descents: end && labeled && `${Game.descents(ending).length}, at {${Game.descents(ending).join(", ")}}`,
      code: end && strategy && Game.lehmerCode(strategy).join(""),
      count: revealed && (labeled ? game.endings : "1"),
      length: revealed && state.mode !== "puzzle" && String(game.length),
    };
    for (const [id, value] of Object.entries(facts)) {
      put(id, value || "");
      byId(id).parentElement.hidden = !value;
    }
    put("reading", labeled ? `The chips when no vertex can fire, ${game.reading}.` : "How many chips each vertex holds when none can fire.");
    show("reveal", state.mode === "watch" || !labeled || game.endings);
    put("reveal", revealed ? "Hide the answers" : state.mode === "watch" ? "Show the ending" : "Show how many endings there are");
  }

  function status(state, game, moves, fired, end) {
    const { k, w, mode, unlabeled } = state;
    if (moves.length === game.length) {
      const stable = `Stable after ${plural(moves.length, "move")}: no vertex can fire.`;
      if (mode === "watch" || !onTree(state) || unlabeled) return stable;
      const strategy = Strategies.recognise(k, w.length, Game.configuration(game, end));
      return `${stable} ${strategy ? `The strategy with w = ${strategy.join("")} gives this ending too.` : "No strategy gives this ending."}`;
    }
    const last = fired ? `Move ${moves.length}: ${vertexWords(game, fired.vertex)} fired${unlabeled ? "" : ` ${fired.chips.join(", ")}`}.` : "All chips are at the start.";
    if (mode !== "watch") return `${last} ${unlabeled ? "Click a vertex with a blue rim." : "Pick chips on a vertex with a blue rim, then fire."}`;
    const layer = Math.floor(moves.length / perLayer(state));
    return onTree(state) && !unlabeled ? `${last} Layer ${layer + 1} fires by digit ${w[layer]}.` : last;
  }

  return { byId, element, plural, perLayer, movesMade, vertexWords, render };
})();
