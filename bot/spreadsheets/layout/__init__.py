"""Where on a sheet the headers, the forms and the other rows stand."""
