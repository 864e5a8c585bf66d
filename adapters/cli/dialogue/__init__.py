"""`soillab run`: asking for step after step."""
