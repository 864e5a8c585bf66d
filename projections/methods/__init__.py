"""Each method's journal, graph and AGS4 rows, in a module that defines its `JOURNAL`."""
