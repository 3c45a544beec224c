#!/usr/bin/env bash
# Run the tests that lean most on Python itself, on Debian's own Python and on the newest one at hand.
# NEWEST_PYTHON names an interpreter to take in place of the newest.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
shopt -s nullglob

# The readers, the command, the drawings, the manual's examples, and the seeded results.
tests=(
  tests/formats tests/test_regular_expressions.py tests/cli tests/drawing/test_drawing.py
  tests/test_docs.py tests/core/test_seeds.py
)

# Print the version of a released CPython that can make an environment; fail for anything else.
version_of() {
  "$1" - 2>/dev/null <<'PYTHON'
import ensurepip, platform, sys, sysconfig

is_usual = platform.python_implementation() == "CPython" and not sysconfig.get_config_var("Py_GIL_DISABLED")
if not (is_usual and sys.version_info.releaselevel == "final" and sys.version_info >= (3, 11)):
    sys.exit(1)
print(platform.python_version())
PYTHON
}

# List the interpreters on the PATH, those that pyenv and uv keep, and the one from conda-forge.
interpreters() {
  local folder folders
  IFS=: read -ra folders <<<"$PATH"
  folders+=("$scratch/conda/bin")
  if command -v pyenv >/dev/null; then folders+=("$(pyenv root)"/versions/*/bin); fi
  if command -v uv >/dev/null; then folders+=("$(uv python dir)"/*/bin); fi
  for folder in "${folders[@]}"; do
    printf '%s\n' "$folder"/python3 "$folder"/python3.[0-9][0-9]
  done
}

newest_interpreter() {
  local python version
  interpreters | while read -r python; do
    if version=$(version_of "$python"); then echo "$version $python"; fi
  done | sort --version-sort | tail -n 1 | cut -d ' ' -f 2-
}

test_on() {
  echo "== $("$1" --version), $1"
  "$1" -m venv --clear "$scratch/env"
  "$scratch/env/bin/pip" install --quiet --no-compile ".[test]"
  "$scratch/env/bin/python" -m pytest -q -p no:cacheprovider --numprocesses 2 "${tests[@]}"
}

debian=/usr/bin/python3
if version_of "$debian" >/dev/null; then
  test_on "$debian"
else
  echo "error: $debian is missing, is older than 3.11, or lacks the package python3-venv" >&2
  exit 1
fi

if [[ -z ${NEWEST_PYTHON:-} ]] && command -v micromamba >/dev/null; then
  micromamba create --yes --quiet --prefix "$scratch/conda" --channel conda-forge python ||
    echo "== micromamba could not install a Python, so the newest at hand is tested."
fi
newest=${NEWEST_PYTHON:-$(newest_interpreter)}
newest_version=$(version_of "$newest") || { echo "error: $newest is no Python that can be tested" >&2; exit 1; }
if [[ $newest_version == "$(version_of "$debian")" ]]; then
  echo "== No Python here is newer than Debian's $newest_version, so no newer one was tested."
elif [[ $newest_version == "$(version_of python3)" ]]; then
  echo "== No Python here is newer than python3, $newest_version, on which 'make test' runs every test."
else
  test_on "$newest"
fi
