"""Many runs of one day, on local cores or on a Dask cluster."""
