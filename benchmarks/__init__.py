"""Measurements of accuracy, coverage and speed. They are run by hand, and are no tests."""
