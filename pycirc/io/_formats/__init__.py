"""From the bytes of a file to a `Table`. Nothing here knows what its columns are for."""
