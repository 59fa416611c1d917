"""The work behind the print desk's requests, with plain data in and out. This package is not public.

A file is read once, and its records go to the browser, packed as text. Each later request brings some of the
records back. No request is therefore long, and the server keeps nothing between two requests.
"""
