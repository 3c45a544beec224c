// Hints: the next move toward one of a puzzle's answers, or how far to go back.
const Hints = (() => {
  const BUDGET = 150000;  // moves that a search may try

  function statesOf(game, moves) {
    const states = [Game.start(game)];
    for (const chips of moves) states.push(Game.fire(game, states.at(-1), chips));
    return states;
  }

  // For each vertex, those that a chip on it can ever get to.
  function reach(game) {
    return game.vertices.map((_, vertex) => {
      const seen = new Set([vertex]);
      for (const known of seen) for (const target of game.vertices[known].targets) seen.add(target);
      return seen;
    });
  }

  // Return a move and the answer that it leads to; "never" if there is none; or "unknown".
  function search(game, state, answers) {
    const goals = answers.map((answer) => Game.after(game, answer.moves)), within = reach(game), seen = new Set();
    let tried = 0;
    function leadsTo(here) {
      const key = String(here);
      if (seen.has(key) || !goals.some((goal) => goal.every((vertex, chip) => within[here[chip]].has(vertex)))) return null;
      seen.add(key);
      const arrived = goals.findIndex((goal) => String(goal) === key);
      if (arrived >= 0) return { answer: answers[arrived] };
      for (const move of Game.legalMoves(game, here)) {
        if (++tried > BUDGET) return null;
        const found = leadsTo(Game.fire(game, here, move));
        if (found) return { move, answer: found.answer };
      }
      return null;
    }
    return leadsTo(state) ?? (tried > BUDGET ? "unknown" : "never");
  }

  // Return { move, answer }; or { back, certain }: so many moves to undo, and whether there is no other way.
  function next(game, moves, answers) {
    const played = statesOf(game, moves).map(String), known = answers.map((answer) => statesOf(game, answer.moves).map(String));
    const onTheWay = (step) => known.findIndex((states) => states[step] === played[step]);
    const followed = onTheWay(moves.length);
    if (followed >= 0) return { move: answers[followed].moves[moves.length], answer: answers[followed] };
    const found = search(game, Game.after(game, moves), answers);
    if (found.move) return found;
    let step = moves.length - 1;
    while (onTheWay(step) < 0) {
      const earlier = found === "never" ? search(game, Game.after(game, moves.slice(0, step)), answers) : "unknown";
      if (earlier.move) break;
      step--;
    }
    return { back: moves.length - step, certain: found === "never" };
  }

  return { next };
})();
