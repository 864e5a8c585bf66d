"""What methods share: drying to constant mass, and the compaction curve."""
