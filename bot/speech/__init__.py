"""Speech to text, with the extra `rehabot[speech]`. Its libraries are imported only when used."""
