"""Compares the extension with a naive evaluator of RQL, on random stores and random queries."""
