// The strategies F_w on the directed k-ary tree.
const Strategies = (() => {
  const tree = (k, n) => settings.games[`tree ${k} ${n}`];
  const digits = (chip, k, n) => chip.toString(k).padStart(n, "0");

  // On layer i, chips that differ only in digit w_i are fired together.
  function moves(k, w) {
    const game = tree(k, w.length), made = [];
    let state = Game.start(game);
    for (const place of w) {
      const weight = k ** (w.length - place);
      for (const pile of Game.piles(game, state)) {
        for (const least of pile.filter((chip) => Math.floor(chip / weight) % k === 0)) {
          made.push(Game.range(k).map((digit) => least + digit * weight));
          state = Game.fire(game, state, made.at(-1));
        }
      }
    }
    return made;
  }

  const configuration = (k, w) => Game.configuration(tree(k, w.length), Game.after(tree(k, w.length), moves(k, w)));

  // F_w leaves chip k^(n - w_i) at index k^(n - i), so there is only one w to try.
  function recognise(k, n, chips) {
    const w = Game.range(n).map((i) => digits(chips[k ** (n - 1 - i)], k, n).indexOf("1") + 1);
    return new Set(w).size === n && !w.includes(0) && String(configuration(k, w)) === String(chips) ? w : null;
  }

  return { tree, digits, moves, configuration, recognise };
})();
