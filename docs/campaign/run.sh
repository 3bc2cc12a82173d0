#!/bin/bash
# Computes the datasets behind docs/results.md into the folder DATA. Run it
# again to resume. The seed, sizes and counts were fixed before the first run,
# and every fit uses the default rule.
#
#     docs/campaign/run.sh DATA [further flags of spinwall run]
set -euo pipefail
data=$1
run() { spinwall run --seed 2026 "${extra[@]}" "${@:2}" --out "$data/$1" >/dev/null; }
extra=("${@:2}")

run gaussian --sizes 8,12,16 --samples 1000000
run gaussian --sizes 24,32 --samples 500000
run gaussian --sizes 48,64 --samples 200000
run gaussian --sizes 128 --samples 50000

run pm-even --couplings pm --shortest-wall --sizes 8,16,32,64 --samples 20000
run pm-even --couplings pm --shortest-wall --sizes 128 --samples 5000
run pm-even --couplings pm --shortest-wall --sizes 256 --samples 1500
run pm-odd --couplings pm --sizes 9,17,33,65,129 --samples 10000

run threshold --couplings pm:0.097:0.109:0.002 --sizes 16,32,64 --samples 10000
run threshold --couplings pm:0.097:0.109:0.002 --sizes 128 --samples 3000
