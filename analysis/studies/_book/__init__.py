"""A history as dated amounts, so that the figures of any period are mere sums.

It is several times smaller than a ledger, and a change to one machine rewrites one of its sheets.
The overview and the review read nothing else.
"""
