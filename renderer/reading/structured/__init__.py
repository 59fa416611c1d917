"""Reads MARC in XML and in JSON."""
