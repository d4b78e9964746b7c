"""Times `is_valid`, `validate_all` and, on A-labels, `check_all` beside `re.fullmatch`.

The pattern tests the repertoire of the U-labels.
The argument is a file of Ukrainian labels; without it they are seeded ones of the usual shape.
"""

import random
import re
import statistics
import sys
import timeit
from pathlib import Path

import idn_lgr


def seeded(rng: random.Random, alphabet: list[str]) -> str:
    """About 12 letters. A quarter have a hyphen, and a tenth end in digits."""
    letters = rng.choices(alphabet, k=rng.randint(2, 10) + rng.randint(2, 10))
    if rng.random() < 0.25:
        letters.insert(rng.randrange(1, len(letters)), "-")
    return "".join(letters) + (str(rng.randrange(1000)) if rng.random() < 0.1 else "")


def ascii_form(label: str) -> str:
    """The form that the wire would carry, whether or not the label is valid."""
    return label if label.isascii() else "xn--" + label.encode("punycode").decode()


def main() -> None:
    uk = idn_lgr.table("uk")
    letters = [chr(c) for c in range(0x500) if uk.is_valid(f"а{chr(c)}а")]
    if sys.argv[1:]:
        labels = Path(sys.argv[1]).read_text("utf-8").split()
    else:
        rng, alphabet = random.Random(7940), [c for c in letters if c.isalpha()]
        labels = [seeded(rng, alphabet) for _ in range(20_000)]
    # A processor learns a short list, so it is drawn out in random order, as new strings.
    labels *= -(-100_000 // len(labels))
    random.Random(7940).shuffle(labels)
    labels = " ".join(labels).split()
    a_labels = [ascii_form(label) for label in labels]
    fullmatch, is_valid = re.compile(f"[{re.escape(''.join(letters))}]+").fullmatch, uk.is_valid
    passes = {
        "re.fullmatch": lambda: [fullmatch(label) is not None for label in labels],
        "is_valid": lambda: [is_valid(label) for label in labels],
        "validate_all": lambda: uk.validate_all(labels),
        "check_all": lambda: uk.check_all(a_labels),
    }
    rounds = [[timeit.timeit(work, number=1) for work in passes.values()] for _ in range(21)]
    for index, name in enumerate(passes):
        nanoseconds = statistics.median(times[index] for times in rounds) * 1e9 / len(labels)
        ratio = statistics.median(times[0] / times[index] for times in rounds)
        print(f"{name:14}{nanoseconds:7.1f} ns a label {ratio:6.2f}x")


if __name__ == "__main__":
    main()
