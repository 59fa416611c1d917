"""MARC examples in documentation.

The stable names are `renderer.previews.sphinx` for Sphinx, and `marc` for Python-Markdown and Pygments.
"""
