#!/bin/bash
# Lints the Python code, runs both notebooks on fresh datasets, and reads those
# with polars and DuckDB.
set -euo pipefail

packages=(python3-venv libpython3-dev pandoc r-base-core r-cran-ggplot2 r-cran-reticulate r-cran-rmarkdown)
if ! dpkg -s "${packages[@]}" >/dev/null 2>&1; then
	apt-get update -q
	DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends "${packages[@]}"
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# reticulate loads Python as a shared library, which Debian's own has.
/usr/bin/python3 -m venv "$scratch/venv"
export PATH=$scratch/venv/bin:$PATH SPINWALL=$scratch/spinwall
pip install -q --no-compile -r .ci/requirements.txt
go build -o "$SPINWALL" ./cmd/spinwall

ruff check --no-cache .
ruff format --no-cache --check bench notebooks
python -c '
import nbformat
for cell in nbformat.read("notebooks/stiffness.ipynb", as_version=4).cells:
    print(cell.source if cell.cell_type == "code" else "")
' >"$scratch/stiffness.py"
mypy --strict --ignore-missing-imports --cache-dir "$scratch/mypy" bench/peers "$scratch/stiffness.py"
pytest -q -p no:cacheprovider notebooks
