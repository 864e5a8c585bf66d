"""Free swell and swell under load: GOST 24143-80."""
