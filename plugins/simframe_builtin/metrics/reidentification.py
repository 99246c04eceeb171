"""How well the attack did."""

import math
from dataclasses import dataclass

from simframe import Trial


@dataclass(frozen=True)
class Reidentification:
    """The share of victims re-identified, and the chance of re-identifying them all.

    In one guess a victim scores 1/(number of candidates) if it is among them, and otherwise 0.
    """

    def measure(self, trial: Trial) -> dict[str, float]:
        if trial.guesses is None:  # scoring this as 0 would flatter the defence
            columns = "reidentification_rate", "success_probability", "guesses"
            return dict.fromkeys(columns, math.nan)
        scores = [
            [
                1 / len(among) if victim in among else 0
                for victim, among in zip(trial.victims, guess)
            ]
            for guess in trial.guesses
        ]
        count = max(1, len(scores))
        return {
            "reidentification_rate": math.fsum(map(math.fsum, scores)) / len(trial.victims) / count,
            "success_probability": math.fsum(map(math.prod, scores)) / count,
            "guesses": len(scores),
        }
