"""What the compaction methods share: soils, tins, points and the peak."""
