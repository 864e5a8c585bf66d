"""Standard compaction, GOST 22733-2002."""
