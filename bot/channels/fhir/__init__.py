"""Sends results to a hospital's FHIR server."""
