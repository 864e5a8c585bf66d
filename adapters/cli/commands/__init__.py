"""The commands, a module for each group. `registry` names them."""
