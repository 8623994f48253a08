"""Users' tables in; workbooks, charts and reports out."""
