"""What earlier builds and releases wrote."""
