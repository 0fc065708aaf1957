"""Taking an export, a certificate or a PT sheet into all analytes of a method."""
