"""The pages for imports, exports, charts and PDFs."""
