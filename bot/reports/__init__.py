"""A result as a summary, chart, PDF, table or FHIR. No database."""
