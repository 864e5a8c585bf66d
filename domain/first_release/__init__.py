"""Where the first release's rules differ from today's.

Its approvals kept the figures alone, so their findings and curves are made again by these. A rule
that changes what such a report would say leaves its old form here. Nothing else may use them.
"""
