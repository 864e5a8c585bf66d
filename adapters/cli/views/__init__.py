"""Documents as text, a module for each kind. No view knows a particular method."""
