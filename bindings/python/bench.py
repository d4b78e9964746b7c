"""Times `is_valid` and `validate_all` beside `re.fullmatch` on the repertoire.

The argument is a file of Ukrainian words; without it they are seeded random ones.
"""

import random
import re
import statistics
import sys
import timeit
from pathlib import Path

import idn_lgr


def main() -> None:
    uk = idn_lgr.table("uk")
    letters = [chr(c) for c in range(0x500) if uk.is_valid(f"а{chr(c)}а")]
    if sys.argv[1:]:
        words = Path(sys.argv[1]).read_text("utf-8").split()
    else:
        rng, alphabet = random.Random(7940), [c for c in letters if c.isalpha()]
        words = ["".join(rng.choices(alphabet, k=rng.randint(3, 12))) for _ in range(20_000)]
    fullmatch, is_valid = re.compile(f"[{re.escape(''.join(letters))}]+").fullmatch, uk.is_valid
    passes = {
        "re.fullmatch": lambda: [fullmatch(word) is not None for word in words],
        "is_valid": lambda: [is_valid(word) for word in words],
        "validate_all": lambda: uk.validate_all(words),
    }
    rounds = [[timeit.timeit(work, number=1) for work in passes.values()] for _ in range(101)]
    for index, name in enumerate(passes):
        nanoseconds = statistics.median(times[index] for times in rounds) * 1e9 / len(words)
        ratio = statistics.median(times[0] / times[index] for times in rounds)
        print(f"{name:14}{nanoseconds:7.1f} ns a label {ratio:6.2f}x")


if __name__ == "__main__":
    main()
