"""Many problems in one run. Workers only compute: the process of the command alone writes files."""
