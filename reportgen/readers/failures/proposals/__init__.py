"""The recognisers. Each proposes settings for what the user left open, or asks, and reads nothing.

What they assume goes into the table's notes.
"""
