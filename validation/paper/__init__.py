"""Reproduce Oliveira, Crujeiras and Rodríguez-Casal (2012): ``python -m validation.paper``."""
