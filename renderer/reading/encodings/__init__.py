"""Turns bytes into characters: UTF-8, MARC-8, code pages and mnemonics."""
