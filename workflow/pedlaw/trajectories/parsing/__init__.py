"""Turn a format's table of cells into a recording. Start at `tables.read_table`.

- `text` (with `layout`), `dataframes` and `arrays` make a `batches.Table`.
- `columns` (with `headers`) chooses its columns, and `selection` its rows.
- `cells` converts them to numbers, times and ids.
"""
