// All that is shown follows from one record, `page`, which the address keeps. A link of any release must open.
const Address = (() => {
  const gameOf = (page) => (page.game === "tree" ? Strategies.tree(page.k, page.w.length) : settings.games[page.game]);
  const lists = (text) => (text ?? "").split("_").filter(Boolean).map((list) => list.split(".").map(Number));
  const written = (rows) => rows.map((list) => list.join(".")).join("_");

  const fresh = () => ({
    k: 2, ...settings.opening, w: [...(settings.opening.w ?? [2, 3, 1])], mode: settings.opening.game === "tree" ? "watch" : "hand",
    digits: false, step: 0, moves: [], watched: null, puzzle: 0, solved: [], found: [], hints: 0,
  });

  // The moves up to the first illegal one.
  function legalPart(game, moves) {
    let state = Game.start(game);
    const wrong = moves.findIndex((chips) => !(Game.isLegal(game, state, chips) && (state = Game.fire(game, state, chips))));
    return moves.slice(0, wrong < 0 ? undefined : wrong).map((chips) => chips.sort((a, b) => a - b));
  }

  // Return that record, and a complaint if the address is not in order.
  function read() {
    const fields = new URLSearchParams(location.hash.slice(1)), page = fresh(), count = (name) => Math.max(0, Math.trunc(Number(fields.get(name))) || 0);
    if (location.hash.length < 2) return [page, ""];
    const w = [...(fields.get("w") ?? page.w)].map(Number), asked = { game: fields.get("game") ?? page.game, k: Number(fields.get("k") ?? page.k), w };
    const known = asked.game === "tree" || (Object.hasOwn(settings.games, asked.game) && !asked.game.includes(" "));
    if (!known || !gameOf(asked) || !Game.range(w.length).every((i) => w.includes(i + 1))) {
      return [page, "The address does not describe a game, so this one starts afresh. "];
    }
    const game = gameOf(asked), moves = lists(fields.get("moves")), watched = legalPart(game, lists(fields.get("watched")));
    const isOrder = (chips) => chips.length === game.chips && Game.range(game.chips).every((chip) => chips.includes(chip));
    Object.assign(page, asked, {
      mode: ["hand", "puzzle"].includes(fields.get("mode")) ? fields.get("mode") : "watch",
      digits: fields.has("digits"), unlabeled: fields.has("unlabeled"), step: count("step"), hints: count("hints"),
      moves: legalPart(game, moves), watched: watched.length === game.length ? watched : null,
      puzzle: count("puzzle") < game.puzzles.length ? count("puzzle") : 0,
      solved: [...new Set(lists(fields.get("solved"))[0] ?? [])].filter((i) => i in game.puzzles),
      found: [...new Set(lists(fields.get("found")).filter(isOrder).map(String))],
    });
    const cut = page.moves.length < moves.length;
    return [page, cut ? `Move ${page.moves.length + 1} in the address is illegal, so the game stops before it. ` : ""];
  }

  function write(page) {
    const { game, k, w, mode, digits, unlabeled, step, moves, watched, puzzle, solved, found, hints } = page;
    const fields = [
      game === "tree" ? `k=${k}&w=${w.join("")}` : `game=${game}`, `step=${step}`, mode !== "watch" && `mode=${mode}`,
      digits && "digits", unlabeled && "unlabeled", moves.length && `moves=${written(moves)}`, watched && `watched=${written(watched)}`,
      puzzle && `puzzle=${puzzle}`, solved.length && `solved=${solved.join(".")}`, hints && `hints=${hints}`,
      found.length && `found=${written(found.map((configuration) => configuration.split(",")))}`,
    ];
    try {
      history.replaceState(null, "", `#${fields.filter(Boolean).join("&")}`);
    } catch {
      // A sandboxed frame has no address of its own; the game works without it.
    }
  }

  return { gameOf, read, write };
})();
