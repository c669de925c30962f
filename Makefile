# Each target makes the virtual environment that it needs.
PYTHON ?= python3
N ?= 12

.PHONY: certify prove test test-spawn test-sage lint tables benchmark

certify: .venv/installed
	.venv/bin/combi certify -n $(N)

prove: .venv/installed
	.venv/bin/combi prove

test: .venv-dev/installed
	.venv-dev/bin/pytest -q --numprocesses auto

# The tests of users' code once more, with workers that are spawned, as on a Mac.
test-spawn: .venv-dev/installed
	.venv-dev/bin/pytest -q --numprocesses auto --spawn \
		tests/inputs tests/checking/test_*.py --deselect tests/checking/test_jit.py

# SageMath is large, so the tests against it have an environment of their own.
test-sage: .venv-sage/installed
	.venv-sage/bin/python -c "import passagemath_combinat"
	.venv-sage/bin/pytest -q tests/sagemath

lint: .venv-dev/installed
	.venv-dev/bin/ruff check .
	.venv-dev/bin/ruff format --check .
	.venv-dev/bin/mypy --strict

tables: .venv/installed
	.venv/bin/python data/tables/rebuild.py

benchmark: .venv-bench/installed
	.venv-bench/bin/python -m benchmarks $(if $(YARDSTICK),--yardstick "$(YARDSTICK)") \
		$(if $(AGAINST),--against "$(AGAINST)") $(SECTIONS)

.venv/installed: REQUIREMENTS = -e .
.venv-dev/installed: REQUIREMENTS = -e '.[dev]'
.venv-sage/installed: REQUIREMENTS = -e '.[jit]' hypothesis pytest pytest-timeout passagemath-combinat \
	passagemath-modules passagemath-symbolics
.venv-bench/installed: REQUIREMENTS = -e '.[jit]' passagemath-combinat

%/installed: setup.cfg pyproject.toml
	$(PYTHON) -m venv $*
	$*/bin/python -m pip install --quiet --disable-pip-version-check $(REQUIREMENTS)
	touch $@
