"""How often a random building, drawn with random habits, is read back exactly.

python -m benchmarks.random_buildings 0 500            # seeds 0 to 499
python -m benchmarks.random_buildings 7 8 --keep DIR   # leave the last drawing in DIR
"""

import argparse
import tempfile
from collections import Counter
from pathlib import Path

from tests.recognise.habits import Habits
from tests.recognise.round_trip import levels_of, round_trip


def verdict(faults: list[str], asks_for_review: bool) -> str:
    if not faults:
        return "right, but asks to confirm an unstated scale" if asks_for_review else "right"
    if all(fault.startswith("review") for fault in faults):
        return "right, but asks for review needlessly"
    return "wrong, and says so" if asks_for_review else "wrong, silently"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("first", type=int)
    parser.add_argument("stop", type=int)
    parser.add_argument("--keep", type=Path)
    parser.add_argument("--evacuate", action="store_true", help="also simulate each building that is read rightly")
    options = parser.parse_args()
    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(options.first, options.stop):
            faults, asks_for_review = round_trip(seed, options.keep or Path(folder), evacuate=options.evacuate)
            tally[verdict(faults, asks_for_review)] += 1
            if faults:
                print(f"{seed}: {verdict(faults, asks_for_review)}; {levels_of(seed)[0]} floors; {Habits.random(seed)}")
                print(*(f"    {fault[:150]}" for fault in faults[:4]), sep="\n", flush=True)
    for name, count in tally.most_common():
        print(f"{count:5} {count / tally.total():6.1%}  {name}")


if __name__ == "__main__":
    main()
