"""Certificates: the data model, its JSON, and the exporters."""
