"""The paper's algorithms on a tree, or a part of one, in memory. No SQL and no I/O."""
