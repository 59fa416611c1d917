"""The work behind the print desk's requests, with plain data in and out. This package is not public.

A file is read once, and its records go to the browser, packed as text. Each later request sends back only the
few records that it needs. Those requests are therefore short, and the server stores nothing between them.
"""
