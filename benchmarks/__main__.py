"""Run every benchmark behind ``docs/performance.md``, one after another."""

import subprocess
import sys

RUNS = [
    ["markov"],
    ["markov", "--peers"],
    ["population"],
    ["population_cones"],
    ["population_systems"],
    ["engine"],
    ["records", "--against", "0745e59"],
    ["tables", "3", "5", "5"],
    ["programs"],
    ["cones"],
    ["walk"],
    ["series"],
    ["fan"],
    ["fan", "--unfinished"],
    ["graver"],
    ["circuits"],
    ["atomic"],
    ["atomic", "--steinberger"],
    ["sampling"],
    ["exact_tests"],
]

for name, *arguments in RUNS:
    print(f"\n## python -m benchmarks.{name} {' '.join(arguments)}", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}", *arguments], check=True)
