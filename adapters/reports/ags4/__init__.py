"""The AGS4 format for the exchange of geotechnical data, edition 4.1.1."""
