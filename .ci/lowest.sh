#!/usr/bin/env bash
# Install the lowest version that pyproject.toml allows of each dependency, and run the tests that lean on them.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python3 - >"$scratch/lowest.txt" <<'PYTHON'
import tomllib

with open("pyproject.toml", "rb") as file:
    project = tomllib.load(file)["project"]
extras = [line for name in ("plot", "graphs", "cluster") for line in project["optional-dependencies"][name]]
print("\n".join(line.replace(">=", "==") for line in project["dependencies"] + extras))
PYTHON

python3 -m venv "$scratch/env"
"$scratch/env/bin/pip" install --quiet --no-compile -r "$scratch/lowest.txt" . hypothesis pandas pydot pytest scipy
"$scratch/env/bin/python" -m pytest -q -p no:cacheprovider \
  tests/cli tests/formats/test_graph_files.py tests/questions/test_chances.py tests/engines/test_cluster.py \
  tests/core/test_seeds.py \
  -k "not quadratic and not killed and not lost and not no_scheduler and not plain_play and not follow"
