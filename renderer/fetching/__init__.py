"""Gets records by their numbers from SRU services. Nothing else in the package uses the network."""

from renderer.fetching import local_fields as copies  # OLD NAME

__all__ = ["copies"]  # OLD NAME
