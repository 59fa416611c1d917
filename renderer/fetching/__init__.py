"""Getting records by their numbers from SRU services. Nothing else in the package uses the network."""

from renderer.fetching import local_fields as copies  # noqa: F401  # OLD NAME

__all__ = ["copies"]  # OLD NAME
