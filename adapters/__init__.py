"""The outside: database, clock, terminal, files and wording."""
