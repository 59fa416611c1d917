"""Gets records by their numbers from SRU services. Nothing else in the package uses the network."""
