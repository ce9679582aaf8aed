"""The keys of the project file: one module or package for each chapter."""
