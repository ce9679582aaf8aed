"""What every section of the project file is built from."""
