"""What a build needs beside its project: options, places, hashes, outputs and processes."""
