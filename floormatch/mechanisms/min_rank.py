"""Place the most doctors, then the most within their lists, then with the least sum of choices."""

from floormatch.mechanisms.steps.optimising import optimising
from floormatch.optimal.optimum import min_rank_matching

MECHANISM = optimising("min-rank", min_rank_matching)
