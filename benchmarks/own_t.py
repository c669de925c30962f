"""T̄, made as a user makes a map in rows."""

from bijections.sweeps import sweep, sweep_back
from combi import rows

T = rows.bijection(sweep, sweep_back, on="tasep")
