#!/usr/bin/env bash
# Install a built wheel, and the git URL of this clone, outside the checkout; run the command from each.
set -euo pipefail
clone=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

python3 -m venv env
env/bin/pip wheel --quiet --no-deps --wheel-dir dist "$clone"
for source in dist/chiptree-*.whl "git+file://$clone"; do
  env/bin/pip install --quiet "$source"
  test "$(env/bin/chiptree fire 231)" = "0 4 1 5 2 6 3 7"
  env/bin/chiptree explore -o page.html
  test -f env/lib/python*/site-packages/chiptree/py.typed
  env/bin/pip uninstall --quiet --yes chiptree
  echo "installed and ran $source"
done
