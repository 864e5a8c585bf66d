"""Finding tables in a sheet, and the captioned values around them."""
