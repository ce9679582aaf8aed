# The keys of results.json that method 3 added to those of method 2. Never edit it.
fmea: {scheme: {rating_scales}, modes: {status_as_written}}
changes: {risks: {cause}}
