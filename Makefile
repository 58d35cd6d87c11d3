PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --require-hashes
LOCK := $(BIN)/uv pip compile pyproject.toml --quiet --universal --generate-hashes --no-header --python-version 3.11

.PHONY: run demo speech test test-all test-rest test-speech lint bench faults fuzz check-fhir lock messages

run: .venv/.run
	$(BIN)/rehabot serve

demo: .venv/.run
	$(BIN)/rehabot demo

speech: .venv/.speech

test: .venv/.test
	sh tests/install-tools.sh
	$(BIN)/python -m compileall -q bot
	$(BIN)/pytest -q -n 3 --dist worksteal $(TESTS)

test-all: TESTS = --all
test-all: test

test-rest: TESTS = --rest
test-rest: test

test-speech: .venv/.test .venv/.speech
	$(BIN)/python -c "import av, faster_whisper"  # or its tests would only be skipped
	$(BIN)/pytest -q tests/speech tests/test_released_names.py

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict bot
	$(BIN)/lint-imports

bench: .venv/.test
	$(BIN)/python -m tools.bench

faults: .venv/.test
	$(BIN)/python -m pytest -q -s -p tests.conftest tools/faults/check_*.py
	$(BIN)/python -m tools.bench.kills

fuzz: .venv/.test
	$(BIN)/python -m pip install --quiet atheris==3.0.0
	$(BIN)/python -m tools.fuzz

check-fhir: .venv/.test
	$(BIN)/python -m tools.medplum

lock: .venv/.test
	$(LOCK) -o requirements.lock
	$(LOCK) --extra dev -c requirements.lock -o requirements-dev.lock
	$(LOCK) --extra speech -c requirements-dev.lock -o requirements-speech.lock

messages: .venv/.test
	$(BIN)/python -m tools.update_catalogues

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.run: requirements.lock pyproject.toml | $(BIN)/python
	@echo "Installing Rehabot into .venv. The first time takes a minute or two."
	$(INSTALL) -r requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	$(BIN)/python -m compileall -q bot
	touch $@

.venv/.speech: requirements-speech.lock .venv/.run
	@echo "Installing speech to text into .venv."
	$(INSTALL) -r requirements-speech.lock
	touch $@

.venv/.test: requirements-dev.lock .venv/.run
	@echo "Installing the Python packages that the tests need into .venv."
	$(INSTALL) -r requirements-dev.lock
	touch $@
