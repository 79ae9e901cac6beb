"""How many known routines are recognised: `python -m tests.benchmarks.routines`."""

import os

import django

SEEDS = range(1000, 1040)


def main():
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmdsite.settings")
    django.setup()
    from analysis.studies.tasks import routines_of
    from tests.routines import scored, simulated_plant

    for with_text in (True, False):
        plants = (simulated_plant(seed, with_text) for seed in SEEDS)
        scores = [scored(routines_of(ledger), truth) for ledger, truth in plants]
        right, false = zip(*scores, strict=True)
        print(
            f"{'With' if with_text else 'Without'} text: {sum(right) / len(SEEDS):.1f} of 20 found "
            f"(worst {min(right)}), {sum(false) / len(SEEDS):.2f} false (worst {max(false)})"
        )


if __name__ == "__main__":
    main()
