"""Takes in the files that people have: what each holds, and a project around them."""
