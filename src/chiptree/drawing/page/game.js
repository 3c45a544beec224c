// The rules. A vertex is its traversal string, "" for the root; a position lists each chip's vertex.
const Game = (() => {
  const range = (length) => Array.from({ length }, (_, i) => i);
  const digits = (chip, k, n) => chip.toString(k).padStart(n, "0");
  const name = (vertex) => vertex || "root";
  const start = (k, n) => Array(k ** n).fill("");

  // The chips on each vertex that has some: layer by layer, from the left.
  function piles(position) {
    const vertices = [...new Set(position)].sort((a, b) => a.length - b.length || a - b);
    return new Map(vertices.map((v) => [v, range(position.length).filter((chip) => position[chip] === v)]));
  }

  const isLegal = (position, k, chips) =>
    new Set(chips).size === k && chips.length === k &&
    chips.every((chip) => position[chip] !== undefined && position[chip] === position[chips[0]]);

  function fire(position, chips) {
    const next = [...position];
    [...chips].sort((a, b) => a - b).forEach((chip, i) => (next[chip] += i + 1));
    return next;
  }

  // F_w: on layer i, chips that differ only in digit w_i are fired together.
  function strategyMoves(k, w) {
    const n = w.length, moves = [];
    let position = start(k, n);
    for (const place of w) {
      const weight = k ** (n - place);
      for (const pile of piles(position).values()) {
        for (const least of pile.filter((chip) => Math.floor(chip / weight) % k === 0)) {
          moves.push(range(k).map((digit) => least + digit * weight));
          position = fire(position, moves.at(-1));
        }
      }
    }
    return moves;
  }

  const after = (k, n, moves) => moves.reduce(fire, start(k, n));
  const leaves = (position) => [...piles(position).values()].flat();
  const lehmerCode = (list) => list.map((entry, i) => list.slice(i).filter((later) => later < entry).length);
  const inversions = (list) => lehmerCode(list).reduce((a, b) => a + b, 0);
  const descents = (list) => range(list.length).filter((i) => i > 0 && list[i - 1] > list[i]);

  // F_w leaves chip k^(n - w_i) at index k^(n - i), so there is only one w to try.
  function strategyOf(k, n, chips) {
    const w = range(n).map((i) => digits(chips[k ** (n - 1 - i)], k, n).indexOf("1") + 1);
    if (new Set(w).size < n || w.includes(0)) return null;
    return String(leaves(after(k, n, strategyMoves(k, w)))) === String(chips) ? w : null;
  }

  function moveList(k, n, moves) {
    const named = (position) => Object.fromEntries([...piles(position)].map(([v, pile]) => [name(v), pile]));
    let position = start(k, n);
    const list = { ...settings.moveList, board: { type: "tree", k }, first_chip: 0, start: named(position), moves: [] };
    for (const chips of moves) {
      list.moves.push({ vertex: name(position[chips[0]]), chips });
      position = fire(position, chips);
    }
    return { ...list, final: named(position) };
  }

  return { range, digits, name, piles, isLegal, strategyMoves, after, leaves, lehmerCode, inversions, descents, strategyOf, moveList };
})();
