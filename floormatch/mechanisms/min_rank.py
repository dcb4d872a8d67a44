"""Place the most doctors, then the most within their lists, then with the least sum of choices."""

from floormatch.mechanisms.steps.optimising import optimising
from floormatch.optimal.aims import least_sum_of_choices

MECHANISM = optimising("min-rank", least_sum_of_choices)
