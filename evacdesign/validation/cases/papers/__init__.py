"""The findings of the papers that the models come from. Each is reported whether or not it holds."""

from evacdesign.validation.cases.papers import mcinerney, panic, parry, routing

CASES = (*panic.CASES, *mcinerney.CASES, *routing.CASES, *parry.CASES)
