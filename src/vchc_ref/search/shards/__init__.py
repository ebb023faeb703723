"""Running seeded shards of work: here, on local processes or on a Dask cluster."""
