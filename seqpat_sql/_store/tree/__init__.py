"""One tree's rows: reading what an update needs, writing it back, or building it afresh."""
