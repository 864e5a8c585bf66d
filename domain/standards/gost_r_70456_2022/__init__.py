"""Modified Proctor, GOST R 70456-2022."""
