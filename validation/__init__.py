"""pycirc against R and against the paper."""
