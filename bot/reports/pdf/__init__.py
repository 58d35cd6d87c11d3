"""Charts, and the PDF for the medical record."""
