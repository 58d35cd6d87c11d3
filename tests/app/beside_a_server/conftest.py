import pytest

# The steps are not in test files, and a failed one should still show its values.
pytest.register_assert_rewrite(
    *(f"tests.app.beside_a_server.{name}" for name in ("commands", "console", "walk"))
)
