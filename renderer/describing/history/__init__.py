"""A serial's title history: the earlier and later titles that its 780 and 785 fields lead to.

`serials` reads one record, `catalogue` finds the records that its links name, `family` follows the links
from record to record, `relationships` settles what the records say of one another, and `succession` puts
the titles in order for display. `hosts` follows the one other link that is shown from its far end, the 773.
"""
