"""The check against Medplum's router, which is outside `make test`."""
